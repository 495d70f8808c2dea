from dataclasses import replace

import pytest

from portal.rules import deadlines
from portal.rules.terms import Terms
from tests.rules.deadlines.agreements import BUSINESS, HEATING, SPECIAL, day, expecting


def first_term_end(terms, start, *, is_consumer=True):
    return deadlines.first_term_end(
        terms, concluded_date=day("2026-02-10"), start_date=day(start), is_consumer=is_consumer
    )


@expecting(
    business=day("2026-12-31"),
    household=None,
    devices=day("2027-02-28"),
    special=day("2027-02-28"),
    heating=day("2026-12-31"),
)
def test_the_first_term_has_a_length_a_fixed_end_or_neither(agreement, expected):
    assert first_term_end(agreement.terms, "2026-03-01") == expected


@pytest.mark.parametrize(
    ("terms", "start", "is_consumer", "end"),
    [
        (Terms(first_term_months=24), "2026-03-01", True, "2028-02-10"),
        (Terms(first_term_months=24), "2026-03-01", False, "2028-02-29"),
        (Terms(first_term_end_date=day("2029-12-31")), "2026-03-01", True, "2028-02-10"),
        (SPECIAL.terms, "2027-06-01", False, "2028-02-10"),
    ],
)
def test_the_law_and_the_terms_cap_the_first_term_from_conclusion(terms, start, is_consumer, end):
    assert first_term_end(terms, start, is_consumer=is_consumer) == day(end)


def test_a_term_or_guarantee_that_is_over_before_supply_starts_is_none():
    assert first_term_end(HEATING.terms, "2027-01-01") is None
    assert deadlines.guarantee_end(replace(HEATING, start_date=day("2027-01-01"))) is None


@expecting(business=day("2029-12-31"), household=None, devices=None, special=None, heating=None)
def test_only_business_terms_keep_renewing(agreement, expected):
    assert deadlines.current_term_end(agreement, on=day("2029-01-01")) == expected


def test_renewals_do_not_drift_at_a_leap_day():
    agreement = replace(BUSINESS, first_term_end_date=day("2027-02-28"))
    assert deadlines.current_term_end(agreement, on=day("2028-02-29")) == day("2028-02-29")
    assert deadlines.current_term_end(agreement, on=day("2028-03-01")) == day("2029-02-28")


@pytest.mark.parametrize(
    ("concluded", "end"), [("2022-02-28", day("2027-12-31")), ("2022-03-01", None)]
)
def test_a_consumer_is_renewed_only_under_a_contract_from_before_the_reform(concluded, end):
    agreement = replace(BUSINESS, is_consumer=True, concluded_date=day(concluded))
    assert deadlines.current_term_end(agreement, on=day("2027-01-01")) == end


@expecting(
    business=day("2026-12-31"),
    household=None,
    devices=day("2027-02-28"),
    special=None,
    heating=day("2026-12-31"),
)
def test_a_guarantee_runs_to_its_date_or_through_the_first_term(agreement, expected):
    assert deadlines.guarantee_end(agreement) == expected
