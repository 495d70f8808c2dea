"""A German day's quarter hours: 96 as a rule, 92 in spring and 100 in autumn."""

from collections import defaultdict
from collections.abc import Iterable, Sequence
from datetime import date, datetime
from decimal import Decimal
from itertools import groupby
from typing import TypeVar

from portal.rules.bill import Schedule
from portal.rules.messages import Message
from portal.rules.periods import BERLIN, DAY, Period
from portal.rules.quarters import USUAL, first_quarter, quarter_at, quarters_of, stamp, wall_clock

T = TypeVar("T")

TWO, THREE, FOUR = 8, 12, 16  # o'clock, on a usual day
RUNS_NAMED = 4


def length(day: date) -> int:
    return len(quarters_of(day))


def start(day: date) -> str:
    """As a case writes it."""
    return stamp(first_quarter(day))


def instants(day: date) -> list[datetime]:
    return [wall_clock(quarter) for quarter in quarters_of(day)]


def by_day(values: Iterable[tuple[datetime, T]]) -> dict[date, dict[int, T]]:
    """Each value under its day, and its place in that day."""
    days: dict[date, dict[int, T]] = defaultdict(dict)
    for day, run in groupby(values, lambda pair: pair[0].astimezone(BERLIN).date()):
        first = first_quarter(day)
        days[day] |= {quarter_at(instant) - first: value for instant, value in run}
    return days


def bands(day: date, schedule: Schedule) -> list[str]:
    """The band of each of the day's quarter hours."""
    return schedule.quarters_on(day)


def moved_to(day: date, kwh: Sequence[Decimal]) -> list[Decimal]:
    """Any day's values at the same times on this day. The sum stays as it is."""
    values = list(kwh)
    if len(values) == length(day):
        return values
    if len(values) < USUAL:
        values[TWO:TWO] = [Decimal(0)] * 4
    elif len(values) > USUAL:
        _join_hours(values)
    if length(day) < USUAL:
        _join_hours(values)
    elif length(day) > USUAL:
        values[THREE:THREE] = [Decimal(0)] * 4
    return values


def _join_hours(values: list[Decimal]) -> None:
    values[TWO:FOUR] = map(Decimal.__add__, values[TWO:THREE], values[THREE:FOUR])


def runs(days: Iterable[date]) -> list[Period]:
    found: list[Period] = []
    for day in sorted(days):
        first = found.pop().first if found and found[-1].last + DAY == day else day
        found.append(Period(first, day))
    return found


def named(days: Iterable[date]) -> Message:
    """Some days in words, as runs. A long list is cut short."""
    parts = [run if run.days > 1 else run.first for run in runs(days)]
    words = Message("{days}", days=parts[0])
    for part in parts[1:RUNS_NAMED]:
        words = Message("{days}, {more}", days=words, more=part)
    return Message("{days} and others", days=words) if parts[RUNS_NAMED:] else words
