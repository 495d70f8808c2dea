from dataclasses import replace
from datetime import date
from decimal import Decimal
from fractions import Fraction

import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from portal.rules.arrears import (
    default,
    disconnection,
    interest,
    penalty,
    plans,
    safeguards,
    threshold,
    transfers,
)
from portal.rules.arrears.safeguards import Conduct
from portal.rules.messages import Refusal
from portal.rules.periods import Period
from tests.rules.deadlines.agreements import (
    BUSINESS,
    DEVICES,
    HOUSEHOLD,
    as_firm,
    day,
    expecting,
    under_all_terms,
)

D = Decimal
RATES = {
    day("2022-07-01"): D("-0.88"),
    day("2023-01-01"): D("1.62"),
    day("2024-01-01"): D("3.62"),
    day("2026-01-01"): D("1.27"),
    day("2026-07-01"): D("1.52"),
}


def accrued(first, last, **options):
    slices = interest.accrue(D(1000), Period(day(first), day(last)), RATES, **options)
    return [str(each.interest) for each in slices]


def as_household(agreement):
    return replace(agreement, is_household=True)


def test_default_interest_changes_with_the_base_rate():
    assert accrued("2026-06-01", "2026-07-15", points=5) == ["5.15", "2.68"]


def test_a_business_pays_nine_points():
    points = interest.default_points(is_consumer=False)
    assert accrued("2026-06-01", "2026-06-30", points=points) == ["8.44"]  # 102.70 × 30/365


def test_a_leap_year_has_366_days():
    assert accrued("2024-01-01", "2024-06-30", points=5) == ["42.86"]  # 86.20 × 182/366


def test_a_part_payment_lowers_the_interest_from_the_next_day():
    changes = [(day("2026-06-10"), D(-600)), (day("2026-06-20"), D(-400))]
    assert accrued("2026-06-01", "2026-06-30", points=5, changes=changes) == ["1.72", "0.69"]


def test_a_negative_base_rate_lowers_default_interest_but_takes_nothing_from_a_security():
    assert accrued("2022-12-01", "2022-12-31", points=5) == ["3.50"]  # 41.20 × 31/365
    assert accrued("2022-12-01", "2023-01-31") == ["1.38"]  # January alone: 16.20 × 31/365


def test_a_base_rate_is_never_carried_into_the_next_half_year():
    with pytest.raises(Refusal, match="2027-01-01"):
        accrued("2026-12-01", "2027-01-01", points=5)


@pytest.mark.parametrize(
    ("agreement", "is_agreed_date", "reminded", "expected"),
    [
        (HOUSEHOLD, True, None, "2026-12-29"),  # due on Christmas Day, so payable on the 28th
        (HOUSEHOLD, False, None, None),
        (HOUSEHOLD, False, "2027-02-10", "2027-02-11"),
        (BUSINESS, False, None, "2027-01-26"),  # day 30 is a Sunday
        (BUSINESS, False, "2027-01-08", "2027-01-09"),
    ],
)
def test_default_follows_an_agreed_date_a_reminder_or_thirty_days(
    agreement, is_agreed_date, reminded, expected
):
    first_date = default.default_from(
        agreement,
        due_date=day("2026-12-25"),
        is_agreed_date=is_agreed_date,
        reminded_date=reminded and day(reminded),
    )
    assert first_date == (expected and day(expected))


@under_all_terms
@pytest.mark.parametrize(
    ("instalment", "yearly", "expected"),
    [(30, 330, "100.00"), (80, 880, "160.00"), (50, 1200, "200.00"), (0, 1001, "166.84")],
)
def test_a_household_must_owe_two_months_and_100_euros(agreement, instalment, yearly, expected):
    monthly = threshold.months_worth(agreement.terms, instalment=D(instalment), yearly=D(yearly))
    least = threshold.threshold(as_household(agreement), monthly=monthly, security=D(0))
    assert str(least) == expected


def test_an_instalment_for_two_months_counts_half():
    terms = replace(HOUSEHOLD.terms, instalment_interval_months=2)
    assert threshold.months_worth(terms, instalment=D(180), yearly=D(900)) == 90


@expecting(business="600", household="100", devices="800", special="100", heating="0.01")
def test_the_terms_set_the_threshold_for_others(agreement, expected):
    least = threshold.threshold(as_firm(agreement), monthly=Fraction(400), security=D(500))
    assert least == D(expected)


def test_a_contested_sum_comes_off_the_newest_claims():
    assert threshold.counted([D(80), D(80), D(80)], left_out=D(100)) == [80, 60, 0]


@under_all_terms
def test_a_threat_runs_four_weeks_from_its_arrival(agreement):
    posted_date = day("2027-01-11")  # arrives on Friday the 15th
    for each in (as_household(agreement), as_firm(agreement)):
        assert disconnection.after_threat(each, posted_date=posted_date) == day("2027-02-13")


@under_all_terms
@pytest.mark.parametrize(
    ("posted", "expected"), [("2027-02-15", "2027-03-04"), ("2026-12-14", "2027-01-07")]
)
def test_a_household_gets_eight_whole_working_days(agreement, posted, expected):
    first_date = disconnection.after_announcement(as_household(agreement), posted_date=day(posted))
    assert first_date == day(expected)


@expecting(business="02-24", household="02-24", devices="03-02", special="02-24", heating=None)
def test_others_get_the_announcement_that_the_terms_promise(agreement, expected):
    firm = as_firm(agreement)
    assert disconnection.needs_announcement(firm) == bool(expected)
    if expected:
        first_date = disconnection.after_announcement(firm, posted_date=day("2027-02-15"))
        assert first_date == day(f"2027-{expected}")


def test_a_plan_has_whole_euros_and_keeps_its_day_of_the_month():
    parts = plans.split(D("207.46"), months=3, first_date=day("2027-01-31"))
    assert [(str(part.due_date), str(part.amount)) for part in parts] == [
        ("2027-01-31", "70.00"),
        ("2027-02-28", "70.00"),
        ("2027-03-31", "67.46"),
    ]
    assert plans.paid_off_dates([D(70), D(1), D("136.46")], parts) == [p.due_date for p in parts]
    assert plans.behind(parts, owed=D("207.46"), today=day("2027-02-10")) == 0
    assert plans.behind(parts, owed=D("207.46"), today=day("2027-02-11")) == 70


@settings(derandomize=True, max_examples=50)
@given(st.decimals("0.01", "9999.99", places=2), st.integers(2, 24))
def test_a_plan_loses_no_cent_and_takes_no_longer_than_agreed(amount, months):
    parts = plans.split(amount, months=months, first_date=date(2027, 1, 1))
    assert sum(part.amount for part in parts) == amount
    assert len(parts) <= months


@expecting(
    business="arrears defaults",
    household="doubt",
    devices="arrears defaults",
    special="doubt",
    heating="arrears defaults disconnection",
)
def test_the_terms_name_the_grounds_for_prepayment(agreement, expected):
    bad = Conduct(arrears=D(100), defaults=2, was_disconnected=True)
    fair = Conduct(arrears=D(99), defaults=1, was_disconnected=False)
    assert safeguards.grounds(agreement.terms, bad) == expected.split()
    assert safeguards.grounds(agreement.terms, fair) == ["doubt"] * (expected == "doubt")


@expecting(business=90, household=180, devices=90, special=90, heating=90)
def test_a_prepayment_is_one_instalment_unless_the_terms_name_months(agreement, expected):
    assert safeguards.prepayment(agreement.terms, monthly=Fraction(90)) == expected


def test_a_consumer_gets_a_month_before_the_security_is_used_and_a_firm_a_week():
    posted_date = day("2027-01-11")
    assert safeguards.draw_from(HOUSEHOLD, posted_date=posted_date) == day("2027-02-16")
    assert safeguards.draw_from(BUSINESS, posted_date=posted_date) == day("2027-01-23")


def test_the_penalty_for_theft_follows_each_price():
    prices = [
        (Period(day("2026-12-01"), day("2026-12-31")), D("30")),
        (Period(day("2027-01-01"), day("2027-01-10")), D("25.5")),
    ]
    assert penalty.for_theft(prices, kw=D("2.5"), hours=10) == D("296.25")  # 232.50 + 63.75
    with pytest.raises(Refusal, match="ten hours"):
        penalty.for_theft(prices, kw=D(1), hours=11)


def test_a_penalty_needs_the_terms_and_covers_six_months_at_most():
    half_year = Period(day("2026-01-01"), day("2026-06-30"))
    penalty.require_allowed(DEVICES.terms, half_year)
    with pytest.raises(Refusal, match="2026-06-30"):
        penalty.require_allowed(DEVICES.terms, replace(half_year, last=day("2026-07-01")))
    with pytest.raises(Refusal, match="no penalty"):
        penalty.require_allowed(HOUSEHOLD.terms, half_year)


@pytest.mark.parametrize(
    ("amounts", "positions"),
    [
        ([207], (0,)),
        ([100, 80, 107], (0, 2)),
        ([100, 107, 207], (0, 1)),
        ([100, 108], ()),
        ([], ()),
    ],
)
def test_a_sum_is_recognised_in_the_first_transfers_that_make_it_exactly(amounts, positions):
    assert transfers.adding_up_to(Decimal(207), [Decimal(each) for each in amounts]) == positions
