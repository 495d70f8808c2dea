"""Time-of-use schedules: which band holds when, on the wall clock."""

import re
from dataclasses import dataclass
from datetime import date
from itertools import combinations
from typing import NamedTuple

from portal.rules.bill.schema import ScheduleData
from portal.rules.bill.source import Node
from portal.rules.bill.timeline import last_day
from portal.rules.messages import Message, Refusal
from portal.rules.periods import MINUTES_A_DAY, Period
from portal.rules.quarters import USUAL, quarters_of, wall_clock

CLOCK = re.compile(r"(?:[01][0-9]|2[0-3]):[0-5][0-9]|24:00")


class Stretch(NamedTuple):
    """A band from minute `start` of a day up to, but not including, minute `end`."""

    start: int
    end: int
    band: str


@dataclass(frozen=True, slots=True)
class Window:
    stretches: tuple[Stretch, ...]  # over midnight: the morning and the evening of one day
    months: frozenset[int]
    weekdays: frozenset[int]
    days: Period

    def matches(self, day: date) -> bool:
        return day.month in self.months and day.isoweekday() in self.weekdays and day in self.days

    def overlaps(self, other: "Window") -> bool:
        days = self.days.overlap(other.days)
        if not (days and self.months & other.months and self.weekdays & other.weekdays):
            return False
        at_one_time = any(
            max(ours.start, theirs.start) < min(ours.end, theirs.end)
            for ours in self.stretches
            for theirs in other.stretches
        )
        # Ends within a year, since every month has every weekday.
        return at_one_time and any(self.matches(day) and other.matches(day) for day in days)


@dataclass(frozen=True, slots=True)
class Schedule:
    default: str
    windows: tuple[Window, ...]

    def bands_on(self, day: date) -> list[Stretch]:
        """The day from 00:00 to 24:00, in order and without gaps."""
        matching = [window for window in self.windows if window.matches(day)]
        bands, minute = [], 0
        for stretch in sorted(stretch for window in matching for stretch in window.stretches):
            if minute < stretch.start:
                bands.append(Stretch(minute, stretch.start, self.default))
            bands.append(stretch)
            minute = stretch.end
        if minute < MINUTES_A_DAY:
            bands.append(Stretch(minute, MINUTES_A_DAY, self.default))
        return bands

    def quarters_on(self, day: date) -> list[str]:
        """The band in which each of the day's quarter hours starts."""
        usual: list[str] = []
        for _start, end, band in self.bands_on(day):
            usual += [band] * ((end + 14) // 15 - len(usual))
        quarters = quarters_of(day)
        if len(quarters) == USUAL:
            return usual
        return [usual[clock.hour * 4 + clock.minute // 15] for clock in map(wall_clock, quarters)]


def parse_schedule(schedule: ScheduleData) -> Schedule:
    """One `{default, windows}` on its own. Overlapping windows are refused."""
    return read_schedule(Node(schedule, "schedule"))


def read_schedule(node: Node) -> Schedule:
    windows = {item: _window(item) for item in node["windows"].items()}
    for one, other in combinations(windows, 2):
        if windows[one].overlaps(windows[other]):
            raise Refusal(
                "The time windows overlap: {one} and {other}.",
                one=_described(one),
                other=_described(other),
            )
    return Schedule(node["default"].text(), tuple(windows.values()))


def _described(node: Node) -> str:
    return f"{node.place} ({node['band'].value} {node['from'].value}–{node['to'].value})"


def _window(node: Node) -> Window:
    band, start, end = node["band"].text(), _minute(node["from"]), _minute(node["to"])
    if start == end:
        raise Refusal(
            "{place} starts and ends at the same time. A whole day is 00:00 to 24:00.",
            place=node.place,
        )
    spans = [(start, end)] if start < end else [(0, end), (start, MINUTES_A_DAY)]
    first = since.limit() if (since := node.get("since")) else date.min
    return Window(
        stretches=tuple(Stretch(start, end, band) for start, end in spans if start < end),
        months=_selection(node.get("months"), 12),
        weekdays=_selection(node.get("weekdays"), 7),
        days=Period(first, last_day(node, first)),
    )


def _minute(node: Node) -> int:
    if isinstance(node.value, str) and CLOCK.fullmatch(node.value):
        return int(node.value[:2]) * 60 + int(node.value[3:])
    raise node.expected(Message("a time of day from '00:00' to '24:00'"))


def _selection(node: Node | None, count: int) -> frozenset[int]:
    if node is None:
        return frozenset(range(1, count + 1))
    return frozenset(item.integer(1, count) for item in node.some())
