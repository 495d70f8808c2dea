import pytest

from portal.rules import deadlines
from portal.rules.periods import Span, Unit
from tests.rules.deadlines.agreements import HOUSEHOLD, day, with_terms

LEAD_TIMES = [
    ("2027-01-11", "2027-01-13"),
    ("2027-01-15", "2027-01-19"),
    ("2026-12-23", "2026-12-29"),
]


@pytest.mark.parametrize(
    ("concluded", "state", "last"),
    [
        ("2026-12-11", "BW", "2026-12-28"),
        ("2026-12-10", "BW", "2026-12-24"),
        ("2026-12-23", "BW", "2027-01-07"),
        ("2026-12-23", "NW", "2027-01-06"),
    ],
)
def test_withdrawal_is_open_for_14_days_and_ends_on_a_working_day(concluded, state, last):
    assert deadlines.withdrawal_end(day(concluded), state=state) == day(last)


@pytest.mark.parametrize(
    ("sent", "instructed", "in_time"),
    [
        ("2026-12-28", True, True),
        ("2026-12-29", True, False),
        ("2027-12-27", False, True),  # twelve months and 14 days end on Saturday the 25th
        ("2027-12-28", False, False),
    ],
)
def test_a_withdrawal_sent_on_the_last_day_is_in_time(sent, instructed, in_time):
    result = deadlines.withdrawal_in_time(
        day("2026-12-11"), sent_date=day(sent), state="BW", instructed=instructed
    )
    assert result is in_time


def test_an_unconfirmed_order_can_always_be_withdrawn():
    assert deadlines.withdrawal_in_time(None, sent_date=day("2030-01-01"), state="BW")


@pytest.mark.parametrize(("sent", "start"), LEAD_TIMES)
def test_one_market_day_lies_between_the_message_and_the_start(sent, start):
    assert deadlines.earliest_switch(day(sent)) == day(start)
    assert deadlines.register_by(day(start)) == day(sent)


def test_supply_until_sunday_is_deregistered_by_thursday():
    assert deadlines.deregister_by(day("2027-01-17")) == day("2027-01-14")


@pytest.mark.parametrize(("wait", "start"), [(True, "2026-12-29"), (False, "2026-12-15")])
def test_supply_waits_for_the_withdrawal_period_unless_asked_not_to(wait, start):
    assert deadlines.earliest_start(
        concluded_date=day("2026-12-11"), state="BW", wait_for_withdrawal=wait
    ) == day(start)


@pytest.mark.parametrize(
    ("wished", "start", "end"),
    [("2027-01-01", "2027-01-13", "2027-01-12"), ("2027-02-01", "2027-02-01", "2027-02-01")],
)
def test_supply_is_never_backdated(wished, start, end):
    assert deadlines.supply_start(day(wished), sent_date=day("2027-01-11")) == day(start)
    assert deadlines.supply_end(day(wished), sent_date=day("2027-01-11")) == day(end)


@pytest.mark.parametrize(
    ("notice", "first"), [(Span(6, Unit.WEEKS), day("2027-04-12")), (None, None)]
)
def test_own_generation_starts_after_the_notice_that_the_terms_ask_for(notice, first):
    terms = with_terms(HOUSEHOLD, own_generation_notice=notice).terms
    found = deadlines.earliest_own_generation(terms, reported_date=day("2027-03-01"), state="BW")
    assert found == first
