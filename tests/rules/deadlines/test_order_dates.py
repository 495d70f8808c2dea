import pytest

from portal.rules import deadlines
from portal.rules.periods import Period
from tests.rules.deadlines.agreements import HOUSEHOLD, SPECIAL, day

TODAY = day("2027-03-10")


def test_an_order_is_confirmed_within_the_suppliers_calendar_days():
    assert deadlines.confirm_order_by(TODAY, processing_days=3) == day("2027-03-13")


def test_a_customer_orders_365_days_ahead_and_staff_enter_two_years_ahead():
    assert deadlines.latest_wished_start(TODAY) == day("2028-03-09")  # over 29 February
    assert deadlines.latest_start(TODAY) == day("2029-03-10")


def test_an_old_contract_ends_within_365_days_of_the_order():
    assert deadlines.old_contract_end_days(TODAY) == Period(day("2026-03-10"), day("2028-03-09"))


def test_a_reading_with_an_order_is_eight_weeks_old_at_most():
    # 56 days: 10 in March, 28 in February and 18 in January
    assert deadlines.order_reading_days(TODAY) == Period(day("2027-01-13"), TODAY)


@pytest.mark.parametrize(
    ("agreement", "not_before", "start"),
    [
        (HOUSEHOLD, "2026-06-01", "2026-06-01"),
        (HOUSEHOLD, "2026-06-02", "2026-07-01"),
        (SPECIAL, "2026-06-02", "2027-03-01"),  # its first term ends on 28 February
    ],
)
def test_a_new_tariff_starts_on_the_first_of_a_month_after_any_term(agreement, not_before, start):
    assert deadlines.tariff_change_start(agreement, not_before=day(not_before)) == day(start)


@pytest.mark.parametrize(
    ("start", "first", "last"),
    [("2026-03-01", "2027-03-11", "2028-03-11"), ("2027-05-01", "2027-05-01", "2028-05-01")],
)
def test_a_module_changes_within_366_days_from_tomorrow_or_the_start(start, first, last):
    allowed = deadlines.module_change_days(TODAY, start_date=day(start))
    assert allowed == Period(day(first), day(last))
