"""When supply can start and end. The grid operator assigns it for future days only (GPKE)."""

from datetime import date

from portal.rules.calendars import BDEW
from portal.rules.deadlines.counting import after, latest
from portal.rules.deadlines.withdrawal import withdrawal_end
from portal.rules.periods import DAY
from portal.rules.terms import Terms


def earliest_switch(sent_date: date) -> date:
    """The first day of a new assignment: one whole working day lies between it and the message."""
    return BDEW.add(sent_date, 1) + DAY


def earliest_start(*, concluded_date: date, state: str, wait_for_withdrawal: bool) -> date:
    start_date = earliest_switch(concluded_date)
    if wait_for_withdrawal:
        return max(start_date, withdrawal_end(concluded_date, state=state) + DAY)
    return start_date


def supply_start(wished_date: date, *, sent_date: date) -> date:
    """The first day of supply, if the grid operator is told on `sent_date`."""
    return max(wished_date, earliest_switch(sent_date))


def supply_end(wished_date: date, *, sent_date: date) -> date:
    """The last day of supply, if the grid operator is told on `sent_date`."""
    return max(wished_date, earliest_switch(sent_date) - DAY)


def register_by(start_date: date) -> date:
    """The last working day to tell the grid operator of a first day of supply."""
    return BDEW.on_or_before(latest(earliest_switch, by=start_date))


def deregister_by(end_date: date) -> date:
    """The last working day to tell the grid operator of a last day of supply."""
    return register_by(end_date + DAY)


def earliest_own_generation(terms: Terms, *, reported_date: date, state: str) -> date | None:
    """Return the first day for a customer's own generation, if the terms ask for notice of it."""
    notice = terms.own_generation_notice
    return after(reported_date, notice, state=state) if notice else None
