"""Finds what cannot be true of the securities that we hold."""

from collections.abc import Iterator

from portal.arrears.models import Security
from portal.ledger import reports
from portal.ledger.models import Account
from portal.rules.messages import Message
from portal.rules.money import ZERO


def securities_are_booked() -> Iterator[Message]:
    cash = Security.objects.filter(ended_date=None).select_related("claim")
    recorded = sum((row.held + row.claim.open_amount for row in cash if row.claim), ZERO)
    booked = -reports.balance(Account.DEPOSITS)
    if booked != recorded:
        yield Message(
            "The books hold {booked} € of securities, but {recorded} € are held or asked for.",
            booked=booked,
            recorded=recorded,
        )
