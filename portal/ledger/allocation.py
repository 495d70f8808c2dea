"""Which debts a payment settles, by §§366 and 367 BGB. Plain arithmetic, without a database."""

from collections.abc import Sequence
from dataclasses import dataclass
from datetime import date
from decimal import Decimal
from enum import IntEnum
from fractions import Fraction
from itertools import groupby

from portal.rules import money


class Rank(IntEnum):
    """§367(1) BGB, and last what burdens the debtor least: a security bears no default interest."""

    COSTS = 1
    INTEREST = 2
    PRINCIPAL = 3
    SECURITY = 4


@dataclass(frozen=True, kw_only=True)
class Debt:
    """All debts of one contract are equally well secured, so that test of §366(2) never decides."""

    amount: Decimal
    due_date: date
    rank: Rank = Rank.PRINCIPAL


def allocate(payment: Decimal, debts: Sequence[Debt], *, day: date) -> list[Decimal]:
    """Each debt's share of a payment that names none: due ones first, by rank, by age, pro rata."""

    def precedence(index: int) -> tuple[bool, Rank, date]:
        debt = debts[index]
        return debt.due_date > day, debt.rank, debt.due_date

    shares = [money.ZERO] * len(debts)
    owing = [index for index, debt in enumerate(debts) if debt.amount]
    for _, group in groupby(sorted(owing, key=precedence), precedence):
        equals = list(group)
        owed = sum(debts[index].amount for index in equals)
        for index in equals:
            part = Fraction(debts[index].amount) / Fraction(owed)
            shares[index] = money.cents(Fraction(min(payment, owed)) * part)
            payment -= shares[index]
            owed -= debts[index].amount
    return shares
