"""Lengths of time laid on the calendar, by §§187 and 188 BGB."""

from collections.abc import Callable
from datetime import date, timedelta
from fractions import Fraction

from dateutil.relativedelta import relativedelta

from portal.rules import calendars
from portal.rules.periods import DAY, Span, Unit

POST = Span(4, Unit.WORKING_DAYS)  # §18 PostG: 99% of letters have arrived by then

USUAL_DAYS: dict[Unit, Fraction | int] = {
    Unit.DAYS: 1,
    Unit.WORKING_DAYS: Fraction(7, 6),
    Unit.WEEKS: 7,
    Unit.MONTHS: 30,
}


def after(day: date, span: Span, *, state: str) -> date:
    """The last day of a span set off by an event on `day`. A weekend does not move it."""
    match span.unit:
        case Unit.DAYS:
            return day + timedelta(days=span.count)
        case Unit.WORKING_DAYS:
            return calendars.statutory(state).add(day, span.count)
        case Unit.WEEKS:
            return day + timedelta(weeks=span.count)
        case Unit.MONTHS:
            return day + relativedelta(months=span.count)


def latest(leads_to: Callable[[date], date], *, by: date) -> date:
    """Read a rule backwards: the last day that leads to `by` or an earlier day.

    Subtracting would not do, since a month from 28, 29, 30 and 31 January ends on the same day.
    """
    day = by - (leads_to(by) - by)
    while leads_to(day) > by:
        day -= DAY
    while leads_to(day + DAY) <= by:
        day += DAY
    return day


def receipt_date(sent_date: date, *, by_post: bool, state: str) -> date:
    return after(sent_date, POST, state=state) if by_post else sent_date


def after_receipt(sent_date: date, *spans: Span, by_post: bool, state: str) -> date:
    """The last day of the longest span, counted from the day on which a message arrives."""
    received_date = receipt_date(sent_date, by_post=by_post, state=state)
    return max((after(received_date, span, state=state) for span in spans), default=received_date)


def month_end(day: date) -> date:
    return day + relativedelta(day=31)


def first_of_month_from(day: date) -> date:
    return month_end(day - DAY) + DAY


def usual_days(span: Span) -> Fraction:
    """For comparing spans where no date is at hand."""
    return Fraction(span.count * USUAL_DAYS[span.unit])
