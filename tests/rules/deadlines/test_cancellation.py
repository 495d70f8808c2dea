from dataclasses import replace
from datetime import date

import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from portal.rules import deadlines
from portal.rules.deadlines import End
from portal.rules.periods import DAY, Span
from portal.rules.terms import NoticeTo
from tests.rules.deadlines.agreements import (
    BUSINESS,
    HOUSEHOLD,
    as_firm,
    day,
    expecting,
    under_all_terms,
    with_terms,
)


@expecting(
    business=("2026-12-31", "2026-11-19"),
    household=("2026-07-15", "2026-06-15"),
    devices=("2027-02-28", "2027-01-31"),
    special=("2027-02-28", "2027-01-31"),
    heating=("2026-12-31", "2026-11-30"),
)
def test_notice_in_the_first_term_ends_the_contract_with_it(agreement, expected):
    assert deadlines.next_end(agreement, received_date=day("2026-06-15")) == End(
        *map(day, expected)
    )


@expecting(
    business="2027-12-31",
    household="2027-04-10",
    devices="2027-04-10",
    special="2027-04-07",
    heating="2027-04-10",
)
def test_later_notice_runs_to_any_day_unless_the_contract_renewed(agreement, expected):
    assert deadlines.next_end(agreement, received_date=day("2027-03-10")).end_date == day(expected)


def test_a_months_notice_on_the_last_of_january_ends_on_a_sunday_in_february():
    end = deadlines.next_end(HOUSEHOLD, received_date=day("2027-01-31"))
    assert end == End(day("2027-02-28"), day("2027-01-31"))


def test_a_day_too_late_costs_a_business_a_year_and_a_consumer_nothing():
    late = day("2026-11-20")
    consumer = replace(BUSINESS, is_consumer=True)
    assert deadlines.next_end(BUSINESS, received_date=late).end_date == day("2027-12-31")
    assert deadlines.next_end(consumer, received_date=late).end_date == day("2026-12-31")


def test_notice_to_the_months_end_binds_only_those_who_are_not_consumers():
    end = deadlines.next_end(as_firm(HOUSEHOLD), received_date=day("2027-03-10"))
    assert end == End(day("2027-04-30"), day("2027-03-31"))


def test_thirty_days_notice_is_cut_to_a_month_in_february():
    agreement = with_terms(HOUSEHOLD, notice=Span.parse("30 days"))
    end = deadlines.next_end(agreement, received_date=day("2027-02-10"))
    assert end.end_date == day("2027-03-10")


def test_a_contract_cancelled_long_before_its_start_supplies_no_day():
    agreement = replace(HOUSEHOLD, start_date=day("2026-09-01"))
    end = deadlines.next_end(agreement, received_date=day("2026-03-01"))
    assert end.end_date == day("2026-08-31")


@expecting(
    business="2026-12-31",
    household="2026-10-20",
    devices="2027-02-28",
    special="2027-02-28",
    heating="2026-12-31",
)
def test_a_wished_day_is_kept_where_the_contract_allows_it(agreement, expected):
    end = deadlines.next_end(
        agreement, received_date=day("2026-06-15"), wished_date=day("2026-10-20")
    )
    assert end.end_date == day(expected)


@under_all_terms
@settings(derandomize=True, deadline=None, max_examples=40)
@given(received=st.dates(date(2026, 2, 10), date(2029, 1, 1)), is_consumer=st.booleans())
def test_the_last_day_for_notice_is_the_very_last(agreement, received, is_consumer):
    agreement = replace(agreement, is_consumer=is_consumer)
    end = deadlines.next_end(agreement, received_date=received)
    assert received <= end.notice_by_date
    assert deadlines.next_end(agreement, received_date=end.notice_by_date) == end
    too_late = deadlines.next_end(agreement, received_date=end.notice_by_date + DAY)
    assert too_late.end_date > end.end_date


@expecting(
    business=("6 weeks", "term_end", "term_end"),
    household=("1 months", "any_day", "any_day"),
    devices=("1 months", "term_end", "any_day"),
    special=("4 weeks", "term_end", "any_day"),
    heating=("1 months", "term_end", "any_day"),
)
def test_the_bill_states_the_notice_that_applies_on_its_day(agreement, expected):
    span, in_first_term, later = expected
    for on, notice_to in ("2026-06-15", in_first_term), ("2027-02-15", later):
        assert deadlines.notice_in_force(agreement, on=day(on)) == (Span.parse(span), notice_to)


def test_the_bill_states_a_consumers_notice_as_the_law_shortens_it():
    notice = deadlines.notice_in_force(replace(BUSINESS, is_consumer=True), on=day("2027-02-15"))
    assert notice == (Span.parse("1 months"), NoticeTo.ANY_DAY)


@under_all_terms
@pytest.mark.parametrize(
    ("received", "end"),
    [
        ("2026-09-01", day("2026-09-30")),
        ("2026-09-30", day("2026-10-01")),  # the grid operator needs a working day
        ("2026-10-01", day("2026-10-02")),
        ("2026-10-02", None),
    ],
)
def test_a_change_lets_the_customer_leave_whatever_the_term(agreement, received, end):
    result = deadlines.end_on_change(
        agreement, received_date=day(received), effective_date=day("2026-10-01")
    )
    assert result == end


@under_all_terms
def test_cancelling_for_cause_needs_only_the_grid_operators_lead_time(agreement):
    assert deadlines.end_for_cause(agreement, received_date=day("2027-01-15")) == day("2027-01-18")


@expecting(
    business="2027-12-31",
    household="2027-04-30",
    devices="2027-04-15",
    special="2027-04-12",
    heating="2027-04-15",
)
def test_the_supplier_is_held_to_its_own_terms_and_the_post(agreement, expected):
    end_date = deadlines.end_by_supplier(agreement, sent_date=day("2027-03-10"), by_post=True)
    assert end_date == day(expected)


@under_all_terms
def test_termination_for_arrears_waits_two_weeks_after_the_threat_arrives(agreement):
    first_date = deadlines.terminate_for_arrears_from(
        agreement, threat_date=day("2027-03-10"), by_post=True
    )
    assert first_date == day("2027-03-30")


def test_a_holder_has_four_days_to_object_to_a_declaration_in_their_name():
    assert deadlines.objection_end(day("2027-03-10")) == day("2027-03-14")
