"""The dates of an order, and of a change of tariff or of the §14a module."""

from datetime import date, timedelta

from dateutil.relativedelta import relativedelta

from portal.rules.deadlines.counting import first_of_month_from
from portal.rules.deadlines.term import current_term_end
from portal.rules.periods import DAY, Period
from portal.rules.terms import Agreement

FURTHEST_START = timedelta(days=365)
OLDEST_READING = timedelta(weeks=8)
FURTHEST_MODULE_CHANGE = timedelta(days=366)


def confirm_order_by(received_date: date, *, processing_days: int) -> date:
    """Return the day by which staff decide on an order. Confirming it concludes the contract."""
    return received_date + timedelta(days=processing_days)


def latest_start(today: date) -> date:
    """Return the latest start of supply that anyone, staff included, can enter today."""
    return today + relativedelta(years=2)


def latest_wished_start(today: date) -> date:
    """Return the latest start of supply that a customer can order today."""
    return today + FURTHEST_START


def old_contract_end_days(today: date) -> Period:
    """Return the days that an order can name as the end of the contract with the old supplier."""
    return Period(today - FURTHEST_START, latest_wished_start(today))


def order_reading_days(today: date) -> Period:
    """Return the days from which a meter reading is accepted with an order."""
    return Period(today - OLDEST_READING, today)


def tariff_change_start(agreement: Agreement, *, not_before: date) -> date:
    """Return a new tariff's first day: the first of a month, or after a term that still binds."""
    day = first_of_month_from(not_before)
    term_end = current_term_end(agreement, on=day - DAY)
    return term_end + DAY if term_end else day


def module_change_days(today: date, *, start_date: date) -> Period:
    """Return the days on which a module that is asked for today can start."""
    first = max(today + DAY, start_date)
    return Period(first, first + FURTHEST_MODULE_CHANGE)
