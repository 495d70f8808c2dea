"""The last dunning steps: threaten, announce and order a disconnection, and reconnect.

A person releases each step, and the checks run again at that moment.
"""

from datetime import date
from decimal import Decimal
from functools import partial

from django.db import transaction

from portal.arrears import (
    all_clear,
    case_status,
    demands,
    dunning_checks,
    letters,
    named_sums,
    postings,
    reconnection,
    steps,
    wording,
)
from portal.arrears.models import Case, Step
from portal.arrears.position import Position
from portal.contracts.models import Contract
from portal.ledger import fees
from portal.metering.models import SupplyPoint
from portal.rules.arrears import disconnection as rules
from portal.rules.messages import Message, Refusal, in_euros
from portal.tariffs.models import Fee

Kind = Step.Kind

WAYS_TO_DISCONNECT = (Fee.Kind.DISCONNECTION, Fee.Kind.DISCONNECTION_OUTSIDE, Fee.Kind.CUTTING)
WAYS_TO_RECONNECT = (Fee.Kind.RECONNECTION, Fee.Kind.RECONNECTION_LATE)
VAIN_VISITS = (Fee.Kind.NOT_MET, Fee.Kind.ACCESS_REFUSED, Fee.Kind.COLLECTION_VISIT)


@transaction.atomic
def threaten(contract: Contract, *, today: date, by_id: int) -> Step:
    """Send the threat of disconnection. It replaces any earlier threat and announcement."""
    position = Position.locked(contract, today)
    dunning_checks.threat(position)
    steps.lapse(position.open_case(), Kind.THREAT, Kind.ANNOUNCEMENT, today=today)
    return demands.make(position, Kind.THREAT, wording.threat(position), by_id=by_id)


@transaction.atomic
def announce(
    contract: Contract, *, start_date: date | None = None, today: date, by_id: int
) -> Step:
    """Send the announcement of the disconnection. It replaces any earlier one.

    Without `start_date`, it names the first lawful day.
    """
    position = Position.locked(contract, today)
    dunning_checks.announcement(position)
    earliest = rules.after_announcement(position.agreement, posted_date=today)
    start_date = start_date or earliest
    if start_date < earliest:
        raise Refusal("A letter posted today can name {day} at the earliest.", day=earliest)
    steps.lapse(position.open_case(), Kind.ANNOUNCEMENT, today=today)
    demand = wording.announcement(position, start_date=start_date)
    return demands.make(position, Kind.ANNOUNCEMENT, demand, named_date=start_date, by_id=by_id)


@transaction.atomic
def order(contract: Contract, *, today: date, by_id: int) -> Step:
    """Record the order to the grid operator to disconnect, or refuse if it is not lawful today."""
    position = Position.locked(contract, today)
    dunning_checks.order(position)
    step = steps.record(position, Kind.ORDER, points=points_concerned(position), by_id=by_id)
    return _taken(position, step)


def points_concerned(position: Position) -> list[SupplyPoint]:
    """Return where the order applies, or where one would: at the addresses that letters named."""
    if given := position.case and position.case.order:
        return list(given.points.all())
    sent = [
        step for kind in (Kind.THREAT, Kind.ANNOUNCEMENT) if (step := position.step_in_force(kind))
    ]
    points = [supply.point for supply in position.supplies]
    return [point for point in points if all(point in step.points.all() for step in sent)]


@transaction.atomic
def order_for_theft(contract: Contract, *, finding: str, today: date, by_id: int) -> Step:
    """Order a disconnection for theft, and tell the customer. It needs no arrears or threat."""
    position = Position.locked(contract, today)
    dunning_checks.theft(position)
    document = letters.tell(
        position,
        Message("We are having your electricity cut off"),
        Message(
            "Electricity has been taken at {address} without being metered properly. To stop "
            "this, we have ordered the grid operator to cut off the supply at once. We found:",
            address=wording.addresses(position),
        ),
        finding,
        facts=wording.costs(position),
        closing=wording.after_theft(),
        by_post=True,
    )
    points = [supply.point for supply in position.supplies]
    step = steps.record(position, Kind.THEFT, document=document, points=points, by_id=by_id)
    return _taken(position, step)


@transaction.atomic
def call_off(
    contract: Contract,
    *,
    fee: Fee.Kind | None = None,
    actual_cost: Decimal | None = None,
    today: date,
    by_id: int,
) -> Step:
    """Call off an order to disconnect.

    `fee` is for a wasted visit. Another attempt needs another announcement.
    """
    position = Position.locked(contract, today)
    case, given = _ordered(position), position.step_in_force(Kind.ORDER)
    steps.lapse(case, Kind.ORDER, Kind.THEFT, Kind.ANNOUNCEMENT, today=today)
    if fee:
        position = _charged(position, fee, actual_cost, by_id)
    if given and (threat := given.threat) and threat.lapsed_date:
        all_clear.send(position.afresh(position.added), threat)
    return _taken(position, steps.record(position, Kind.CALL_OFF, by_id=by_id))


@transaction.atomic
def record_disconnection(
    contract: Contract,
    *,
    day: date,
    fee: Fee.Kind | None = Fee.Kind.DISCONNECTION,
    actual_cost: Decimal | None = None,
    today: date,
    by_id: int,
) -> Step:
    """Record that the grid operator has disconnected, charge the fee, and tell the customer.

    There is no fee and no letter if the order should have been called off, and no letter if the
    customer has moved out.
    """
    position = Position.locked(contract, today)
    given = _ordered(position).order
    assert given is not None
    if not given.date <= day <= today:
        raise Refusal("The day must lie between the order of {day} and today.", day=given.date)
    points = points_concerned(position)
    record = partial(
        steps.record, kind=Kind.DISCONNECTION, named_date=day, points=points, by_id=by_id
    )
    if position.open_case().was_groundless_on(day):
        return _taken(position, record(position))
    if not given.supplies_on(today).exists():  # they have left, and need no reconnection
        position = _charged(position, fee, actual_cost, by_id) if fee else position
        return _taken(position, record(position))
    fees.agree(position.contract, Fee.Kind.RECONNECTION, today=today)
    if fee:
        included_in = Message(
            "This fee is part of the sum in our letter of {day} about the disconnection.", day=today
        )
        position = _charged(position, fee, actual_cost, by_id, included_in=included_in)
    document = letters.tell(
        position,
        Message("Your electricity has been cut off"),
        Message(
            "The supply at {address} was cut off on {day}. We will have it restored without delay "
            "once the cause is gone and the costs of disconnection and reconnection are paid.",
            address=wording.addresses_of(points),
            day=day,
        ),
        letters.how_to_pay(position.contract, reconnection.to_name(position), None),
        facts=[
            (Message("Unpaid, with fees and interest"), in_euros(position.total_with_pending)),
            wording.costs(position)[1],
        ],
        closing=[wording.OFFER_OF_A_PLAN],
        by_post=True,
    )
    step = record(position, document=document)
    return _taken(Position.locked(contract, today), step)  # which keeps a credit for the fee


@transaction.atomic
def reconnect(
    contract: Contract,
    *,
    fee: Fee.Kind | None = Fee.Kind.RECONNECTION,
    actual_cost: Decimal | None = None,
    before_payment: bool = False,
    today: date,
    by_id: int,
) -> Step:
    """Order the reconnection, charge its fee, and tell the customer.

    Refuse while arrears or costs are unpaid, unless `before_payment` is set or the customer has
    left. After a wrongful disconnection it is free.
    """
    position = Position.locked(contract, today)
    case, block = position.case, position.step_in_force(Kind.DISCONNECTION)
    if case is None or block is None:
        raise Refusal("This supply is not disconnected.")
    is_theirs = position.is_cut_off
    if is_theirs and not (before_payment or reconnection.is_due(position)):
        raise Refusal(
            "{amount} € of arrears and costs is still to be paid before the reconnection.",
            amount=reconnection.to_pay(position),
        )
    spent = (Kind.THREAT, Kind.ANNOUNCEMENT, Kind.ORDER, Kind.THEFT, Kind.DISCONNECTION)
    is_free = case.is_wrongly_disconnected
    steps.lapse(case, *spent, today=today)
    named_sums.release(position.contract)
    if fee and not is_free:
        position = _charged(position, fee, actual_cost, by_id, priced_on=block.date)
    document = None
    if is_theirs:
        document = letters.tell(
            position,
            Message("Your electricity is being restored"),
            Message(
                "We have ordered the grid operator to restore your supply. Please switch off your "
                "cooker and other appliances, and make sure that the meter can be reached."
            ),
        )
    return _taken(
        position, steps.record(position, Kind.RECONNECTION, document=document, by_id=by_id)
    )


def _ordered(position: Position) -> Case:
    case = position.case
    if case is None or case.order is None or case.is_disconnected:
        raise Refusal("No order to disconnect is waiting to be carried out.")
    return case


def _charged(
    position: Position,
    fee: Fee.Kind,
    cost: Decimal | None,
    by_id: int,
    *,
    included_in: Message | None = None,
    priced_on: date | None = None,
) -> Position:
    today = position.today
    contract = position.contract.current(priced_on or today)
    return position.afresh(
        postings.charge_fee(
            contract,
            fee,
            today=today,
            priced_on=priced_on,
            actual_cost=cost,
            included_in=included_in,
            by_id=by_id,
        )
    )


def _taken(position: Position, step: Step) -> Step:
    case_status.refresh(position)
    return step
