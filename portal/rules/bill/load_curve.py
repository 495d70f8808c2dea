"""Consumption from quarter hours."""

from collections import defaultdict
from collections.abc import Mapping
from datetime import date
from decimal import Decimal
from functools import lru_cache
from itertools import accumulate, groupby

from portal.rules.bill.intervals import Intervals
from portal.rules.bill.prices import Price
from portal.rules.bill.schedules import Schedule
from portal.rules.messages import Refusal
from portal.rules.periods import DAY, Period
from portal.rules.quarters import first_quarter, quarter_at, quarters_of, stamp


class LoadCurve:
    def __init__(
        self, intervals: Intervals, *, period: Period, schedules: Mapping[str, Schedule]
    ) -> None:
        self._start = quarter_at(intervals.start_at)
        self._kwh = intervals.kwh
        self._period = period
        self._schedules = schedules
        needed, end = _quarters(period), self._start + len(self._kwh)
        if needed.start < self._start or end < needed.stop:
            missing = needed.start if needed.start < self._start else max(end, needed.start)
            raise Refusal(
                "The quarter hours do not cover the period: {instant} is missing.",
                instant=stamp(missing),
            )
        self._before = list(accumulate(self._kwh, initial=Decimal(0)))

    def total(self, period: Period) -> Decimal:
        return self._sum(_quarters(period))

    def quantity(self, period: Period, price: Price) -> Decimal:
        return sum(map(self._sum, self._charged(period, price)), Decimal(0))

    def spot_cost(self, period: Period, price: Price, spot: Mapping[int, Decimal]) -> Decimal:
        """In cents, at the day-ahead price of each quarter hour."""
        cost = Decimal(0)
        for quarters in self._charged(period, price):
            for quarter in quarters:
                if quarter not in spot:
                    raise Refusal(
                        "{name}: there is no day-ahead price for {instant}.",
                        name=price.name,
                        instant=stamp(quarter),
                    )
                cost += self._kwh[quarter - self._start] * spot[quarter]
        return cost.scaleb(-1)  # 10 EUR/MWh are 1 ct/kWh

    def _sum(self, quarters: range) -> Decimal:
        before, start = self._before, self._start
        return before[quarters.stop - start] - before[quarters.start - start]

    def _charged(self, period: Period, price: Price) -> list[range]:
        if not price.band:
            return [_quarters(period)]
        if price.schedule not in self._schedules:
            raise Refusal(
                "{name}: there is no schedule {schedule}.", name=price.name, schedule=price.schedule
            )
        bands = _sorted_into_bands(self._period, self._schedules[price.schedule])
        return [quarters for day in period for quarters in bands.get((day, price.band), ())]


@lru_cache(8)  # the adviser bills one year many times over, and a run many customers' same year
def _sorted_into_bands(
    period: Period, schedule: Schedule
) -> Mapping[tuple[date, str], list[range]]:
    bands = defaultdict(list)
    for day in period:
        start = quarters_of(day).start
        for band, run in groupby(schedule.quarters_on(day)):
            end = start + len(list(run))
            bands[day, band].append(range(start, end))
            start = end
    return dict(bands)


def _quarters(period: Period) -> range:
    return range(first_quarter(period.first), first_quarter(period.last + DAY))
