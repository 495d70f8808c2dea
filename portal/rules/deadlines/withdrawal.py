"""A consumer's right to withdraw, §§355 and 356 BGB."""

from datetime import date, timedelta

from dateutil.relativedelta import relativedelta

from portal.rules import calendars

PERIOD = timedelta(days=14)
WITHOUT_INSTRUCTIONS = relativedelta(months=12, days=14)


def withdrawal_end(concluded_date: date, *, state: str, instructed: bool = True) -> date:
    last_date = concluded_date + (PERIOD if instructed else WITHOUT_INSTRUCTIONS)
    return calendars.civil(state).on_or_after(last_date)


def withdrawal_in_time(
    concluded_date: date | None, *, sent_date: date, state: str, instructed: bool = True
) -> bool:
    """Sending it in time is enough. An order not yet confirmed can always be withdrawn."""
    if concluded_date is None:
        return True
    return sent_date <= withdrawal_end(concluded_date, state=state, instructed=instructed)
