"""The dates of billing, §§40b and 40c EnWG."""

from datetime import date

from dateutil.relativedelta import relativedelta

from portal.rules import calendars
from portal.rules.deadlines.counting import after, after_receipt, month_end
from portal.rules.periods import DAY, Period, Span, Unit
from portal.rules.terms import Agreement, Terms

SHORTEST_PAYMENT_TERM = Span(2, Unit.WEEKS)


def due_date(terms: Terms, *, sent_date: date, by_post: bool, state: str) -> date:
    """For a bill or a first instalment. The same letter announces the direct debit."""
    spans = terms.payment_term, SHORTEST_PAYMENT_TERM, Span(terms.prenotification_days, Unit.DAYS)
    last_date = after_receipt(sent_date, *spans, by_post=by_post, state=state)
    return calendars.civil(state).on_or_after(last_date)


def holders_debit_date(terms: Terms, *, today: date, state: str) -> date:
    """Return the first day to debit another person's account for what is demanded today.

    The daily job posts that person's notice, at the latest tomorrow.
    """
    notice = Span(terms.prenotification_days, Unit.DAYS)
    last_date = after_receipt(today + DAY, notice, by_post=True, state=state)
    return calendars.civil(state).on_or_after(last_date)


def billing_period(first: date, *, months: int, year_end: tuple[int, int | None] | None) -> Period:
    """Return the period from `first`, cut at a fixed `year_end` (month, day) if there is one."""
    full = Period.months_from(first, months)
    if year_end is None:
        return full
    fixed = relativedelta(month=year_end[0], day=year_end[1])
    last = first + fixed if first + fixed >= first else first + relativedelta(years=1) + fixed
    return Period(first, min(full.last, last))


def estimate_from(agreement: Agreement, *, asked_date: date, by_post: bool) -> date:
    """The first day on which an unanswered request for a reading allows an estimate."""
    span = agreement.terms.estimate_after
    return after_receipt(asked_date, span, by_post=by_post, state=agreement.state) + DAY


def correctable_from(found_date: date) -> date:
    """The first day that the correction of a traceable error reaches back to."""
    return found_date - relativedelta(years=3)


def cycle_start(agreement: Agreement, *, received_date: date) -> date:
    """The first day of the billing cycle asked for. An interim bill closes the day before."""
    notice = agreement.terms.cycle_change_notice
    day = after(received_date, notice, state=agreement.state) if notice else received_date
    return month_end(day) + DAY


def cycle_end(agreement: Agreement, *, started_date: date, received_date: date) -> date:
    """The last day of a billing cycle that the customer chose earlier and now gives up."""
    last_date = cycle_start(agreement, received_date=received_date) - DAY
    if months := agreement.terms.cycle_minimum_months:
        return max(last_date, month_end(Period.months_from(started_date, months).last))
    return last_date


def next_information_date(
    last_date: date, *, remote_reading: bool, electronic: bool, quarterly: bool = False
) -> date | None:
    """When billing information is next owed, after a bill or information through `last_date`."""
    if not (remote_reading or electronic):
        return None
    months = _information_months(remote_reading, quarterly)
    return Period.months_from(last_date + DAY, months).last


def information_maybe_owed_through(
    today: date, *, remote_reading: bool = False, quarterly: bool = False
) -> date:
    """Return a bound for queries: whoever was informed through a later day is owed nothing yet.

    It allows three days for months of different lengths. `next_information_date` is exact.
    """
    return today - relativedelta(months=_information_months(remote_reading, quarterly)) + 3 * DAY


def _information_months(remote_reading: bool, quarterly: bool) -> int:
    return 1 if remote_reading else 3 if quarterly else 6
