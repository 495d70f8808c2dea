from dataclasses import replace
from datetime import date

import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from portal.rules import deadlines
from portal.rules.deadlines import Change
from portal.rules.messages import Refusal
from portal.rules.periods import DAY, Span
from portal.rules.terms import Guarantee
from tests.rules.deadlines.agreements import (
    BUSINESS,
    DEVICES,
    HEATING,
    SPECIAL,
    as_firm,
    day,
    expecting,
    under_all_terms,
    with_terms,
)


def earliest(agreement, change, sent, *, by_post=False, **options):
    return deadlines.earliest_change(
        agreement, change, sent_date=day(sent), by_post=by_post, **options
    ).isoformat()


def send_by(agreement, change, effective, *, by_post=False):
    return deadlines.send_change_by(
        agreement, change, effective_date=day(effective), by_post=by_post
    )


@expecting(
    business="2027-01-01",
    household="2026-08-01",
    devices="2027-03-01",
    special="2026-08-01",  # the letter arrives on 19 June
    heating="2027-01-01",
)
def test_prices_change_only_once_guarantee_and_notice_have_run(agreement, expected):
    assert earliest(agreement, Change.PRICE, "2026-06-15") == expected


@expecting(
    business="2028-01-01",
    household="2027-05-01",
    devices="2027-05-01",
    special="2027-04-27",
    heating="2027-05-01",
)
def test_later_price_changes_keep_to_the_permitted_days(agreement, expected):
    assert earliest(agreement, Change.PRICE, "2027-03-10") == expected


@expecting(
    business="2027-11-19",
    household="2027-11-15",
    devices="2027-11-30",
    special="2027-11-15",
    heating="2027-11-30",
)
def test_new_prices_for_the_new_year_go_out_in_november(agreement, expected):
    assert send_by(agreement, Change.PRICE, "2028-01-01") == day(expected)


def test_a_household_must_hear_by_the_end_of_january_of_prices_for_march():
    short = with_terms(HEATING, price_notice_households=Span.parse("1 weeks"))
    assert send_by(short, Change.PRICE, "2027-03-01") == day("2027-01-31")
    assert send_by(short, Change.PRICE, "2027-03-01", by_post=True) == day("2027-01-26")
    assert send_by(as_firm(short), Change.PRICE, "2027-03-01") == day("2027-02-14")


@under_all_terms
@pytest.mark.parametrize("change", [Change.PRICE, Change.TERMS])
@settings(derandomize=True, deadline=None, max_examples=25)
@given(sent=st.dates(date(2026, 3, 1), date(2029, 1, 1)), by_post=st.booleans())
def test_notice_sent_a_day_after_the_last_day_is_too_late(agreement, change, sent, by_post):
    effective = earliest(agreement, change, str(sent), by_post=by_post)
    last = send_by(agreement, change, effective, by_post=by_post)
    assert sent <= last
    assert earliest(agreement, change, str(last), by_post=by_post) == effective
    assert earliest(agreement, change, str(last + DAY), by_post=by_post) > effective


def test_a_day_inside_the_guarantee_is_refused_with_the_next_possible_one():
    with pytest.raises(Refusal, match="next possible day is 2027-03-01"):
        send_by(DEVICES, Change.PRICE, "2027-01-01")


def test_the_first_term_shields_prices_even_without_a_guarantee():
    agreement = with_terms(DEVICES, guarantee=Guarantee.NONE)
    assert earliest(agreement, Change.PRICE, "2026-06-15") == "2027-03-01"


def test_a_wished_day_is_kept_if_it_is_late_enough():
    assert earliest(SPECIAL, Change.PRICE, "2026-06-15", wished_date=day("2026-07-01")) == (
        "2026-08-01"
    )
    assert earliest(SPECIAL, Change.PRICE, "2026-06-15", wished_date=day("2026-09-09")) == (
        "2026-09-09"
    )


def test_a_contract_that_no_longer_renews_need_not_wait_for_a_renewal():
    consumer = replace(BUSINESS, is_consumer=True, is_household=True)
    assert earliest(consumer, Change.PRICE, "2027-03-10") == "2027-04-22"


@expecting(
    business="2026-08-01",
    household="2026-09-01",
    devices="2026-08-01",
    special="2026-08-01",
    heating="2026-07-28",
)
def test_terms_change_after_their_own_notice(agreement, expected):
    assert earliest(agreement, Change.TERMS, "2026-06-15") == expected


@expecting(
    business="2026-07-28", household="2026-08-11", devices="2026-07-28", special=None, heating=None
)
def test_a_transfer_needs_terms_that_allow_it(agreement, expected):
    if expected:
        assert earliest(agreement, Change.TRANSFER, "2026-06-15") == expected
    else:
        with pytest.raises(Refusal, match="do not allow a transfer"):
            earliest(agreement, Change.TRANSFER, "2026-06-15")


@under_all_terms
@pytest.mark.parametrize("change", [Change.VAT, Change.PASSED_THROUGH_FALL])
def test_vat_and_falling_levies_need_no_notice(agreement, change):
    assert send_by(agreement, change, "2026-07-15") is None
    assert earliest(agreement, change, "2026-08-01", wished_date=day("2026-07-15")) == "2026-07-15"


@expecting(
    business=None,
    household=day("2026-11-15"),
    devices=None,
    special=day("2026-11-15"),
    heating=None,
)
def test_rising_levies_need_notice_where_the_terms_say_so(agreement, expected):
    assert send_by(agreement, Change.PASSED_THROUGH_RISE, "2027-01-01") == expected


def test_a_fixed_price_holds_against_everything_but_vat():
    fixed = with_terms(SPECIAL, guarantee=Guarantee.FIXED)
    assert earliest(fixed, Change.PASSED_THROUGH_RISE, "2026-06-15") == "2027-03-01"
    assert earliest(fixed, Change.VAT, "2026-06-15") == "2026-06-15"


def test_a_notice_takes_four_days_to_print_and_one_to_mail():
    assert deadlines.dispatch_date(day("2027-03-10"), by_post=True) == day("2027-03-14")
    assert deadlines.dispatch_date(day("2027-03-10"), by_post=False) == day("2027-03-11")
    assert deadlines.write_change_by(day("2027-03-14")) == day("2027-03-10")


def test_a_notice_is_written_four_weeks_before_it_must_be_sent_at_the_earliest():
    assert deadlines.write_changes_through(day("2027-03-01")) == day("2027-03-29")
