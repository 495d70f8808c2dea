"""Collects quarter hours from any source into one series for each meter and direction."""

from collections import defaultdict
from collections.abc import Iterable
from datetime import datetime
from decimal import Decimal

from portal.formats.energy.clock import on_the_wall
from portal.formats.results import Gap, MeterId, QuarterHour, QuarterHours, Series
from portal.formats.text import excerpt
from portal.rules.messages import Message, Refusal

# What one of each unit amounts to in a quarter hour.
KWH_PER = {
    "kwh": Decimal(1),
    "wh": Decimal("0.001"),
    "mwh": Decimal(1000),
    "kw": Decimal("0.25"),
    "w": Decimal("0.00025"),
    "mw": Decimal(250),
}


class Collector:
    def __init__(self) -> None:
        self._series: dict[tuple[MeterId, bool], dict[datetime, tuple[QuarterHour, int]]]
        self._series = defaultdict(dict)
        self._corrected = 0

    def __bool__(self) -> bool:
        return bool(self._series)

    def add(self, meter: MeterId, value: QuarterHour, *, feed_in: bool, delivery: int = 0) -> None:
        """A later delivery corrects an earlier one, but none may contradict itself."""
        start_at = value.start_at
        if start_at.minute % 15 or start_at.second:
            raise Refusal("{time} is not on a quarter hour.", time=on_the_wall(start_at))
        if value.kwh < 0:
            raise Refusal("The value must not be negative.")
        known = self._series[meter, feed_in]
        if start_at in known and known[start_at][0].kwh != value.kwh:
            if known[start_at][1] == delivery:
                raise Refusal("There are two values for {time}.", time=on_the_wall(start_at))
            self._corrected += 1
        known[start_at] = value, delivery

    def result(self, warnings: Iterable[Message]) -> QuarterHours:
        found = list(warnings)
        if self._corrected:
            found.append(
                Message("Values corrected by a later message: {count}.", count=self._corrected)
            )
        drawn: list[Series] = []
        fed_in: list[Series] = []
        for (meter, feed_in), known in self._series.items():
            series = Series(meter, tuple(known[start_at][0] for start_at in sorted(known)))
            (fed_in if feed_in else drawn).append(series)
            for warning in gap_warnings(series.gaps):
                named = Message("Meter {meter}: {cause}", meter=excerpt(meter), cause=warning)
                found.append(named if str(meter) else warning)
        return QuarterHours(tuple(drawn), tuple(fed_in), tuple(found))


def gap_warnings(gaps: list[Gap]) -> list[Message]:
    return [
        Message(
            "Values are missing from {start} to {end}. Gaps in all: {count}.",
            start=on_the_wall(gap.start_at),
            end=on_the_wall(gap.end_at),
            count=len(gaps),
        )
        for gap in gaps[:1]
    ]
