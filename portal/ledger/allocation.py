"""Share a payment among debts, by §§366 and 367 BGB. Plain arithmetic, without a database."""

from collections.abc import Sequence
from dataclasses import dataclass
from datetime import date
from decimal import Decimal
from enum import IntEnum
from fractions import Fraction
from itertools import groupby

from portal.rules import money


class Rank(IntEnum):
    """The order in which kinds of debt are paid (§367(1) BGB).

    A security comes last: it bears no default interest, so it burdens the debtor least.
    """

    COSTS = 1
    INTEREST = 2
    PRINCIPAL = 3
    SECURITY = 4


@dataclass(frozen=True, kw_only=True)
class Debt:
    """A debt that a payment may settle.

    All debts of one contract are equally well secured, so that test of §366(2) never decides.
    """

    amount: Decimal
    due_date: date
    rank: Rank = Rank.PRINCIPAL


def allocate(payment: Decimal, debts: Sequence[Debt], *, day: date) -> list[Decimal]:
    """Return each debt's share of a payment that names no debt.

    Due debts come first, then the order is by rank and by age. Equal debts share pro rata.
    """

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
