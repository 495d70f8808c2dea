"""Check securities and disconnection orders for consistency."""

from collections.abc import Iterator

from portal.arrears import wording
from portal.arrears.models import Security, Step
from portal.base.faults import Fault
from portal.ledger import reports
from portal.ledger.models import Account
from portal.rules.messages import Message
from portal.rules.money import ZERO


def securities_are_booked() -> Iterator[Message]:
    """Check that the books show exactly the cash securities that are held or asked for."""
    cash = Security.objects.filter(ended_date=None).select_related("claim")
    recorded = sum((row.held + row.claim.open_amount for row in cash if row.claim), ZERO)
    booked = -reports.balance(Account.DEPOSITS)
    if booked != recorded:
        yield Message(
            "The books hold {booked} € of securities, but {recorded} € are held or asked for.",
            booked=booked,
            recorded=recorded,
        )


def orders_were_threatened() -> Iterator[Fault]:
    """Yield each order to disconnect at an address that its threat did not name."""
    for order in Step.objects.filter(kind=Step.Kind.ORDER).select_related("case__contract"):
        if points := order.unnamed_points:
            message = Message(
                "Contract {number}: the order of {day} to disconnect {address} rests on a threat "
                "that did not name that address.",
                number=order.case.contract.number,
                day=order.date,
                address=wording.addresses_of(points),
            )
            yield Fault(order.case, message, detail=order.pk)
