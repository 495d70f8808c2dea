"""When a meter is to be read, and how long a bill waits for what was measured."""

from datetime import date, timedelta

from portal.rules.deadlines.counting import receipt_date
from portal.rules.deadlines.duties import bill_by

ASK_AHEAD_BY_POST = timedelta(days=8)
ASK_AHEAD_BY_MAIL = timedelta(days=2)
REMIND_AFTER = timedelta(days=10)
VISIT_NOTICE = timedelta(weeks=1)
# An estimate goes out this long before the legal limit at the latest, in case it is held.
ESTIMATE_RESERVE = timedelta(weeks=1)
# Meter operators send a day's quarter hours on the next working day.
TIME_TO_SEND_QUARTER_HOURS = timedelta(days=4)


def ask_for_reading_from(for_date: date, *, by_post: bool) -> date:
    """Return the first day on which we ask for the reading that ends a billing period."""
    return for_date - (ASK_AHEAD_BY_POST if by_post else ASK_AHEAD_BY_MAIL)


def ask_for_readings_through(today: date) -> date:
    """Return the latest day whose reading anyone is asked for today."""
    return today + ASK_AHEAD_BY_POST


def remind_of_requests_through(today: date) -> date:
    """Return the latest day of a request for a reading that is due a reminder today."""
    return today - REMIND_AFTER


def earliest_visit(sent_date: date, *, by_post: bool, state: str) -> date:
    """Return the first day for a meter reader's visit: a week after the announcement arrives."""
    return receipt_date(sent_date, by_post=by_post, state=state) + VISIT_NOTICE


def estimate_by(last_date: date, *, monthly: bool) -> date:
    """Return the day on which a bill stops waiting for a reading, to keep §40c(2) EnWG."""
    return bill_by(last_date, monthly=monthly) - ESTIMATE_RESERVE


def quarter_hours_expected_by(day: date) -> date:
    """Return the last day on which a bill waits for that day's quarter hours."""
    return day + TIME_TO_SEND_QUARTER_HOURS
