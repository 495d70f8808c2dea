"""Runs of days, and lengths of time as contracts state them."""

from collections.abc import Iterable, Iterator
from dataclasses import dataclass
from datetime import date, timedelta
from enum import StrEnum
from zoneinfo import ZoneInfo

from dateutil.relativedelta import relativedelta

DAY = timedelta(days=1)
MINUTES_A_DAY = 24 * 60
BERLIN = ZoneInfo("Europe/Berlin")


@dataclass(frozen=True, order=True, slots=True)
class Period:
    """The days from `first` through `last`."""

    first: date
    last: date

    @classmethod
    def months_from(cls, first: date, months: int) -> "Period":
        """§188 BGB: to the day before the same day number, or to the end of a shorter month."""
        anniversary = first + relativedelta(months=months)
        return cls(first, anniversary - DAY if anniversary.day == first.day else anniversary)

    @classmethod
    def year_from(cls, first: date) -> "Period":
        return cls.months_from(first, 12)

    @property
    def days(self) -> int:
        return (self.last - self.first).days + 1

    def __contains__(self, day: date) -> bool:
        return self.first <= day <= self.last

    def __iter__(self) -> Iterator[date]:
        return (self.first + timedelta(days=offset) for offset in range(self.days))

    def overlap(self, other: "Period") -> "Period | None":
        first, last = max(self.first, other.first), min(self.last, other.last)
        return Period(first, last) if first <= last else None

    def cut(self, starts: Iterable[date]) -> list["Period"]:
        """The parts that result when a new one begins on each of these days."""
        firsts = sorted({self.first, *(day for day in starts if day in self)})
        lasts = [day - DAY for day in firsts[1:]] + [self.last]
        return [Period(first, last) for first, last in zip(firsts, lasts, strict=True)]


class Unit(StrEnum):
    DAYS = "days"
    WORKING_DAYS = "working_days"
    WEEKS = "weeks"
    MONTHS = "months"


@dataclass(frozen=True, slots=True)
class Span:
    """A length of time, such as six weeks. `portal.rules.deadlines` puts it on the calendar."""

    count: int
    unit: Unit

    @classmethod
    def parse(cls, text: str) -> "Span":
        count, unit = text.split()
        return cls(int(count), Unit(unit))

    def __str__(self) -> str:
        return f"{self.count} {self.unit}"
