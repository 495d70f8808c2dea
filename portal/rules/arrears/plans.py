"""Paying arrears off month by month, free of interest."""

from collections.abc import Sequence
from dataclasses import dataclass
from datetime import date, timedelta
from decimal import Decimal
from fractions import Fraction
from itertools import accumulate

from dateutil.relativedelta import relativedelta

from portal.rules import money
from portal.rules.messages import Refusal

MONTHS = range(2, 25)
GRACE = timedelta(days=10)  # for the transfer, and for its statement to be read


@dataclass(frozen=True)
class Part:
    due_date: date
    amount: Decimal


def usual_months(amount: Decimal) -> int:
    """The shortest that §41g(1) EnWG expects in basic supply: a fair offer to anyone."""
    return 12 if amount > 300 else 6


def split(amount: Decimal, *, months: int, first_date: date) -> list[Part]:
    """Equal whole euros and a smaller last part, so a small sum may need fewer months."""
    if months not in MONTHS:
        raise Refusal(
            "A payment plan runs for {least} to {most} months.", least=MONTHS[0], most=MONTHS[-1]
        )
    return in_parts_of(money.euros_up(Fraction(amount) / months), amount, first_date=first_date)


def in_parts_of(monthly: Decimal, amount: Decimal, *, first_date: date) -> list[Part]:
    parts: list[Part] = []
    while amount > 0:
        parts.append(Part(first_date + relativedelta(months=len(parts)), min(monthly, amount)))
        amount -= monthly
    return parts


def still_to_pay(parts: Sequence[Part], *, owed: Decimal) -> list[Part]:
    """Return what is unpaid of the parts while so much is owed. The earliest are paid first."""
    left: list[Part] = []
    for part in reversed(parts):
        if owed > 0:
            left.insert(0, Part(part.due_date, min(part.amount, owed)))
        owed -= part.amount
    return left


def paid_off_dates(claims: Sequence[Decimal], parts: Sequence[Part]) -> list[date]:
    """For each claim in turn, the day of the part that completes it."""
    paid = list(zip(parts, accumulate(part.amount for part in parts), strict=True))
    return [
        next(part.due_date for part, so_far in paid if so_far >= owed)
        for owed in accumulate(claims)
    ]


def behind(parts: Sequence[Part], *, owed: Decimal, today: date) -> Decimal:
    """By how much the debt exceeds the parts that may still be unpaid today."""
    allowed = sum(part.amount for part in parts if today <= part.due_date + GRACE)
    return max(owed - allowed, money.ZERO)
