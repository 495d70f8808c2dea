from datetime import date
from decimal import Decimal

import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from portal.ledger.allocation import Debt, Rank, allocate

DAY = date(2026, 6, 15)


def shares(payment, *debts):
    owed = [Debt(amount=Decimal(a), due_date=date(2026, month, 1), rank=r) for a, month, r in debts]
    return [str(share) for share in allocate(Decimal(payment), owed, day=DAY)]


def test_costs_come_before_interest_and_interest_before_the_principal():
    debts = ("80", 1, Rank.PRINCIPAL), ("2", 5, Rank.INTEREST), ("6.50", 6, Rank.COSTS)
    assert shares("7.50", *debts) == ["0.00", "1.00", "6.50"]


def test_what_is_due_comes_before_costs_that_are_not():
    assert shares("81", ("5", 7, Rank.COSTS), ("80", 6, Rank.PRINCIPAL)) == ["1.00", "80.00"]


def test_the_older_debt_comes_first():
    assert shares("100", ("80", 3, Rank.PRINCIPAL), ("80", 2, Rank.PRINCIPAL)) == ["20.00", "80.00"]


def test_debts_of_one_age_are_paid_in_proportion():
    assert shares("60", ("90", 2, Rank.PRINCIPAL), ("30", 2, Rank.PRINCIPAL)) == ["45.00", "15.00"]


euros = st.integers(0, 50_000).map(lambda cents: Decimal(cents) / 100)
debts = st.builds(
    Debt,
    amount=euros,
    due_date=st.sampled_from([date(2026, 1, 1), date(2026, 7, 1)]),
    rank=st.sampled_from(Rank),
)


@settings(derandomize=True, database=None, deadline=None)
@given(euros, st.lists(debts, max_size=8))
@pytest.mark.long
def test_no_cent_is_lost_and_no_debt_is_overpaid(payment, owed):
    result = allocate(payment, owed, day=DAY)
    assert sum(result) == min(payment, sum(debt.amount for debt in owed))
    assert all(0 <= share <= debt.amount for share, debt in zip(result, owed, strict=True))
