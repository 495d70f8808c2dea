"""A working day is a different thing to the courts, the energy market and the banks."""

from collections.abc import Callable, Iterable
from datetime import date
from functools import cache

import holidays
from bdew_datetimes import create_bdew_calendar

from portal.rules.periods import DAY, Period


class Calendar:
    def __init__(self, holidays_in: Callable[[int], Iterable[date]], *, days_a_week: int) -> None:
        # The libraries fill their tables on first use, which is slow and not safe across threads.
        self._holidays_in = cache(lambda year: frozenset(holidays_in(year)))
        self._days_a_week = days_a_week

    def is_working_day(self, day: date) -> bool:
        return day.weekday() < self._days_a_week and day not in self._holidays_in(day.year)

    def on_or_after(self, day: date) -> date:
        return self.add(day - DAY, 1)

    def on_or_before(self, day: date) -> date:
        return self.add(day + DAY, -1)

    def add(self, day: date, count: int) -> date:
        """The working day that many after this day, or before it if the count is negative."""
        step = DAY if count > 0 else -DAY
        for _ in range(abs(count)):
            day += step
            while not self.is_working_day(day):
                day += step
        return day


@cache
def statutory(state: str) -> Calendar:
    """What statutes and contracts mean by a working day: Saturday counts."""
    return Calendar(_public_holidays(state), days_a_week=6)


@cache
def civil(state: str) -> Calendar:
    """§193 BGB: the days on which a time limit to declare or to pay can end."""
    return Calendar(_public_holidays(state), days_a_week=5)


@cache
def national_holidays(year: int) -> frozenset[date]:
    return frozenset(holidays.country_holidays("DE", years=year))


def _public_holidays(state: str) -> Callable[[int], Iterable[date]]:
    return lambda year: holidays.country_holidays("DE", subdiv=state, years=year)


def _market_holidays(year: int) -> Iterable[date]:
    days_off = create_bdew_calendar()
    return [day for day in Period.year_from(date(year, 1, 1)) if day in days_off]


def _bank_holidays(year: int) -> Iterable[date]:
    return holidays.financial_holidays("ECB", years=year)


# The energy market rests on any Land's holiday, and on 24 and 31 December.
BDEW = Calendar(_market_holidays, days_a_week=5)
TARGET = Calendar(_bank_holidays, days_a_week=5)
