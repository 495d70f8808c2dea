from dataclasses import replace

import pytest

from portal.rules import deadlines
from portal.rules.deadlines import Move
from portal.rules.periods import Span
from tests.rules.deadlines.agreements import (
    BUSINESS,
    HEATING,
    HOUSEHOLD,
    day,
    expecting,
    under_all_terms,
    with_terms,
)


def move(agreement, move_out, *, inside_area=False):
    return deadlines.move(
        agreement,
        received_date=day("2027-01-11"),
        move_out_date=day(move_out),
        inside_area=inside_area,
    )


@under_all_terms
def test_a_move_away_reported_in_time_ends_the_contract_on_its_day(agreement):
    assert move(agreement, "2027-01-31") == Move(continues=False, last_date=day("2027-01-31"))


@expecting(business=True, household=True, devices=False, special=True, heating=False)
def test_the_terms_say_whether_a_contract_moves_along_inside_the_area(agreement, expected):
    result = move(agreement, "2027-01-31", inside_area=True)
    assert (result.continues, result.last_date) == (expected, day("2027-01-31"))


@expecting(
    business="2027-01-12",
    household="2027-01-12",
    devices="2027-01-12",
    special="2027-01-25",
    heating="2027-01-25",
)
def test_a_late_report_is_accepted_but_not_backdated(agreement, expected):
    assert move(agreement, "2026-12-31").last_date == day(expected)


@pytest.mark.parametrize(("is_household", "end"), [(True, "2027-02-22"), (False, "2027-04-11")])
def test_a_household_never_needs_more_than_six_weeks(is_household, end):
    agreement = with_terms(BUSINESS, move_notice=Span.parse("3 months"))
    assert move(replace(agreement, is_household=is_household), "2027-01-31").last_date == day(end)


def test_moving_never_takes_longer_than_ordinary_notice():
    agreement = with_terms(HEATING, move_notice=Span.parse("3 months"))
    assert move(agreement, "2027-01-31").last_date == day("2027-02-11")


def test_the_supplier_has_two_weeks_to_keep_a_household_that_moves_nearby():
    assert move(replace(BUSINESS, is_household=True), "2027-01-31", inside_area=True) == Move(
        continues=True,
        last_date=day("2027-01-31"),
        offer_by_date=day("2027-01-25"),
        end_without_offer_date=day("2027-02-22"),
    )


def test_without_an_offer_the_contract_still_runs_until_the_move():
    result = move(HOUSEHOLD, "2027-05-15", inside_area=True)
    assert result.end_without_offer_date == day("2027-05-15")


def test_a_firm_is_owed_no_offer():
    assert move(BUSINESS, "2027-01-31", inside_area=True).offer_by_date is None
