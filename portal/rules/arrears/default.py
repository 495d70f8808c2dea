"""When a debtor is in default, §286 BGB."""

from datetime import date, timedelta
from decimal import Decimal

from portal.rules import calendars
from portal.rules.periods import DAY
from portal.rules.terms import Agreement

# §288(5) BGB: owed for each late payment by anyone but a consumer, and covers the reminder fees.
LUMP_SUM = Decimal("40.00")
WITHOUT_REMINDER = timedelta(days=30)


def last_day_to_pay(due_date: date, *, state: str) -> date:
    """§193 BGB."""
    return calendars.civil(state).on_or_after(due_date)


def default_from(
    agreement: Agreement, *, due_date: date, is_agreed_date: bool, reminded_date: date | None = None
) -> date | None:
    """The first day of default, or None while it takes a reminder.

    `is_agreed_date`: the terms fix the due date. `reminded_date` is the day a reminder arrived.
    """
    last_date = last_day_to_pay(due_date, state=agreement.state)
    if is_agreed_date:
        return last_date + DAY
    last_dates = [max(last_date, reminded_date)] if reminded_date else []
    if not agreement.is_consumer:
        last_dates.append(last_day_to_pay(due_date + WITHOUT_REMINDER, state=agreement.state))
    return min(last_dates) + DAY if last_dates else None
