"""Values that change over time: rates, VAT, modules."""

from collections.abc import Callable, Iterable, Iterator
from dataclasses import dataclass
from datetime import date
from typing import Generic, TypeVar

from portal.rules.bill.source import Node
from portal.rules.messages import Refusal
from portal.rules.periods import DAY, Period

T = TypeVar("T")


@dataclass(frozen=True, slots=True)
class Timeline(Generic[T]):
    rows: tuple[tuple[Period, T], ...]  # in order and without overlap, but with gaps

    @classmethod
    def parse(cls, nodes: Iterable[Node], read: Callable[[Node], T]) -> "Timeline[T]":
        dated = [(node["from"].limit(), node) for node in nodes]
        dated.sort(key=lambda row: row[0], reverse=True)
        rows: list[tuple[Period, T]] = []
        for first, node in dated:
            last = last_day(node, first)
            if rows:
                following = rows[-1][0].first
                if following == first:
                    raise Refusal(
                        "{place}: another row also starts on {day}.", place=node.place, day=first
                    )
                last = min(last, following - DAY)
            rows.append((Period(first, last), read(node)))
        return cls(tuple(reversed(rows)))

    def on(self, day: date) -> T | None:
        return next((value for days, value in self.rows if day in days), None)

    def over(self, period: Period) -> Iterator[tuple[Period, T | None]]:
        """The whole period in parts, with None where no row holds."""
        first = period.first
        for days, value in self.rows:
            if part := days.overlap(period):
                if first < part.first:
                    yield Period(first, part.first - DAY), None
                yield part, value
                first = part.last + DAY
        if first <= period.last:
            yield Period(first, period.last), None


def last_day(node: Node, first: date) -> date:
    """The optional `until` of a row or window."""
    last = until.limit() if (until := node.get("until")) else date.max
    if last < first:
        raise Refusal("{place} ends before it starts.", place=node.place)
    return last


def merged(parts: Iterable[tuple[Period, T]]) -> list[tuple[Period, T]]:
    """Consecutive parts, with neighbours of equal value joined."""
    runs: list[tuple[Period, T]] = []
    for days, value in parts:
        if runs and runs[-1][1] == value:
            runs[-1] = Period(runs[-1][0].first, days.last), runs[-1][1]
        else:
            runs.append((days, value))
    return runs
