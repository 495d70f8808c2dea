"""The days on which the office works. No life moves them, so a life replays alone as in a town."""

from dateutil.relativedelta import relativedelta

from portal.rules.calendars import TARGET


def before_collection(day):
    """Return the last office day of this day's month, which writes the debits for the first."""
    return TARGET.on_or_before(day + relativedelta(day=31))


def between(first_date, last_date):
    month = first_date.replace(day=1)
    while month <= last_date:
        days = [TARGET.on_or_after(month.replace(day=day)) for day in (9, 19)]
        yield from (d for d in [*days, before_collection(month)] if first_date <= d <= last_date)
        month += relativedelta(months=1)
