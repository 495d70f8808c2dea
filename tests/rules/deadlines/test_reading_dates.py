from portal.rules import deadlines
from tests.rules.deadlines.agreements import day

YEAR_END = day("2026-12-31")


def test_a_reading_is_asked_for_eight_days_ahead_by_post_and_two_by_email():
    assert deadlines.ask_for_reading_from(YEAR_END, by_post=True) == day("2026-12-23")
    assert deadlines.ask_for_reading_from(YEAR_END, by_post=False) == day("2026-12-29")
    assert deadlines.ask_for_readings_through(day("2026-12-23")) == YEAR_END


def test_the_reminder_follows_ten_days_after_the_request():
    assert deadlines.remind_of_requests_through(day("2027-01-08")) == day("2026-12-29")


def test_a_visit_is_a_week_after_its_announcement_arrives():
    monday = day("2027-03-08")  # a letter takes four working days, and is there on Friday the 12th
    assert deadlines.earliest_visit(monday, by_post=False, state="BW") == day("2027-03-15")
    assert deadlines.earliest_visit(monday, by_post=True, state="BW") == day("2027-03-19")


def test_an_estimate_is_made_a_week_before_the_bill_is_late():
    # §40c(2) EnWG gives six weeks, or three for a monthly bill: 35 and 14 days are left.
    assert deadlines.estimate_by(YEAR_END, monthly=False) == day("2027-02-04")
    assert deadlines.estimate_by(YEAR_END, monthly=True) == day("2027-01-14")


def test_a_bill_waits_four_days_for_quarter_hours():
    assert deadlines.quarter_hours_expected_by(YEAR_END) == day("2027-01-04")
