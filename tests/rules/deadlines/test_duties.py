from portal.rules import deadlines
from tests.rules.deadlines.agreements import day


def test_an_inquiry_is_answered_in_two_weeks():
    assert deadlines.answer_inquiry_by(day("2027-03-10")) == day("2027-03-24")


def test_a_smart_meter_is_fitted_in_four_months():
    assert deadlines.fit_smart_meter_by(day("2026-10-31")) == day("2027-02-28")


def test_levy_reliefs_are_reported_by_31_march_of_the_next_year():
    assert deadlines.report_levy_reliefs_by(2026) == day("2027-03-31")
