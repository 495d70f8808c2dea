from dataclasses import replace

import pytest

from portal.rules import deadlines
from portal.rules.periods import Span
from tests.rules.deadlines.agreements import HEATING, day, expecting, under_all_terms


def due_date(terms, sent, *, by_post=False):
    return deadlines.due_date(terms, sent_date=day(sent), by_post=by_post, state="BW")


@under_all_terms
@pytest.mark.parametrize(
    ("sent", "by_post", "due"),
    [
        ("2027-01-11", False, "2027-01-25"),
        ("2027-01-11", True, "2027-01-29"),
        ("2027-01-12", True, "2027-02-01"),
        ("2026-12-11", False, "2026-12-28"),
    ],
)
def test_a_bill_falls_due_on_a_working_day_two_weeks_after_receipt(agreement, sent, by_post, due):
    assert due_date(agreement.terms, sent, by_post=by_post) == day(due)


@pytest.mark.parametrize(
    ("change", "due"),
    [
        ({"payment_term": Span.parse("7 days")}, "2027-01-25"),
        ({"payment_term": Span.parse("1 months")}, "2027-02-11"),
        ({"prenotification_days": 21}, "2027-02-01"),
    ],
)
def test_terms_can_only_put_the_due_date_later(change, due):
    assert due_date(replace(HEATING.terms, **change), "2027-01-11") == day(due)


def test_the_suppliers_own_limits_run_in_weeks():
    year_end = day("2026-12-31")
    assert deadlines.bill_by(year_end, monthly=False) == day("2027-02-11")
    assert deadlines.bill_by(year_end, monthly=True) == day("2027-01-21")
    assert deadlines.confirm_cancellation_by(year_end) == day("2027-01-07")
    assert deadlines.refund_by(year_end) == day("2027-01-14")
    assert deadlines.answer_complaint_by(year_end) == day("2027-01-28")


@under_all_terms
def test_a_request_unanswered_for_four_weeks_allows_an_estimate(agreement):
    first_date = deadlines.estimate_from(agreement, asked_date=day("2027-01-11"), by_post=False)
    assert first_date == day("2027-02-09")


@pytest.mark.parametrize(
    ("found", "first"), [("2027-01-11", "2024-01-11"), ("2028-02-29", "2025-02-28")]
)
def test_a_correction_reaches_back_three_years(found, first):
    assert deadlines.correctable_from(day(found)) == day(first)


@expecting(
    business=("2027-02-01", "2027-05-31"),
    household=("2027-02-01", "2027-05-31"),
    devices=("2027-02-01", "2027-05-31"),
    special=("2027-03-01", "2028-02-29"),
    heating=("2027-02-01", "2027-05-31"),
)
def test_a_billing_cycle_runs_in_whole_months(agreement, expected):
    start = deadlines.cycle_start(agreement, received_date=day("2027-01-11"))
    end = deadlines.cycle_end(agreement, started_date=start, received_date=day("2027-05-10"))
    assert (start, end) == tuple(map(day, expected))


@pytest.mark.parametrize(
    ("remote_reading", "electronic", "quarterly", "expected"),
    [
        (True, False, False, day("2027-03-31")),
        (False, True, False, day("2027-08-31")),
        (False, True, True, day("2027-05-31")),
        (False, False, True, None),
    ],
)
def test_billing_information_follows_meter_and_delivery(
    remote_reading, electronic, quarterly, expected
):
    result = deadlines.next_information_date(
        day("2027-02-28"), remote_reading=remote_reading, electronic=electronic, quarterly=quarterly
    )
    assert result == expected


@pytest.mark.parametrize(
    ("months", "year_end", "last"),
    [
        (12, None, "2028-03-09"),
        (12, (12, 31), "2027-12-31"),
        (12, (1, 31), "2028-01-31"),
        (3, (12, 31), "2027-06-09"),
    ],
)
def test_a_billing_period_ends_after_its_months_or_at_the_fixed_year_end(months, year_end, last):
    period = deadlines.billing_period(day("2027-03-10"), months=months, year_end=year_end)
    assert (period.first, period.last) == (day("2027-03-10"), day(last))


@pytest.mark.parametrize(
    ("terms", "bound"),
    [
        ({"remote_reading": True}, "2027-01-31"),
        ({"quarterly": True}, "2026-12-01"),
        ({}, "2026-08-31"),
    ],
)
def test_the_search_for_owed_information_allows_for_a_short_month(terms, bound):
    # One, three and six months before 28 February, and three days on
    assert deadlines.information_maybe_owed_through(day("2027-02-28"), **terms) == day(bound)
