from datetime import date

import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from portal.rules import deadlines
from portal.rules.deadlines.counting import latest
from portal.rules.periods import DAY, Span, Unit
from tests.rules.deadlines.agreements import day


def before(limit, span):
    return latest(lambda event: deadlines.after(event, span, state="BW"), by=limit)


@pytest.mark.parametrize(
    ("event", "span", "last"),
    [
        ("2027-01-31", "1 months", "2027-02-28"),
        ("2028-01-31", "1 months", "2028-02-29"),
        ("2027-02-28", "1 months", "2027-03-28"),
        ("2027-01-11", "6 weeks", "2027-02-22"),
        ("2026-12-11", "14 days", "2026-12-25"),
        ("2027-01-04", "4 working_days", "2027-01-09"),  # without Epiphany, with Saturday
    ],
)
def test_a_span_starts_on_the_day_after_its_event(event, span, last):
    assert deadlines.after(day(event), Span.parse(span), state="BW") == day(last)


@pytest.mark.parametrize(("span", "last"), [("1 months", "2027-01-31"), ("6 weeks", "2027-01-17")])
def test_notice_for_the_first_of_march_must_have_run_by_the_end_of_february(span, last):
    assert before(day("2027-02-28"), Span.parse(span)) == day(last)


@settings(derandomize=True, deadline=None)
@given(
    st.dates(date(2026, 1, 1), date(2029, 1, 1)),
    st.builds(Span, st.integers(0, 14), st.sampled_from(Unit)),
)
def test_counting_backwards_finds_the_very_last_day(limit, span):
    event = before(limit, span)
    assert deadlines.after(event, span, state="BW") <= limit
    assert deadlines.after(event + DAY, span, state="BW") > limit


def test_a_letter_takes_four_working_days_and_an_email_none():
    sent = day("2026-12-22")
    assert deadlines.receipt_date(sent, by_post=True, state="BW") == day("2026-12-29")
    assert deadlines.receipt_date(sent, by_post=False, state="BW") == sent


@pytest.mark.parametrize(
    ("spans", "by_post", "last"),
    [
        (["10 days", "2 weeks"], True, "2027-01-12"),
        (["2 weeks", "10 days"], False, "2027-01-05"),
        ([], True, "2026-12-29"),
    ],
)
def test_the_longest_span_counts_from_the_arrival(spans, by_post, last):
    sent, spans = day("2026-12-22"), map(Span.parse, spans)
    assert deadlines.after_receipt(sent, *spans, by_post=by_post, state="BW") == day(last)
