"""From the day of a move, post goes to the new address."""

from datetime import date

from portal.contracts.models import Move
from portal.customers.models import Customer
from portal.rules import deadlines


def forward_if_due(move: Move, *, today: date) -> None:
    """An address from a stranger's form waits until the holder has had time to object."""
    since = max(
        move.move_out_date,
        deadlines.objection_end(move.received_date) if move.declaration_id else date.min,
    )
    is_whole = move.street and move.city
    if is_whole and since <= today and not move.is_forwarded and move.status != Move.Status.UNDONE:
        _send_post_to(move, _address_of(move))
        move.is_forwarded = True
        move.save()


def take_back(move: Move) -> None:
    """For a move that the holder never reported, unless they have given another address since."""
    customer, forged = move.contract.customer, _address_of(move)
    if move.is_forwarded and _address_of(customer) == forged:
        earlier = customer.history.exclude(**forged).order_by("history_id").last()
        _send_post_to(move, _address_of(earlier or customer))


def _address_of(row: object) -> dict[str, str]:
    return {name: getattr(row, name) for name in Customer.ADDRESS}


def _send_post_to(move: Move, address: dict[str, str]) -> None:
    customer = move.contract.customer
    for name, value in address.items():
        setattr(customer, name, value)
    customer.save()
