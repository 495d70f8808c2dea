"""Consumption from readings: read, calculated between two of them, or estimated."""

from bisect import bisect_right
from collections.abc import Iterator, Mapping
from datetime import date
from decimal import Decimal
from fractions import Fraction
from typing import Literal

from portal.rules.bill.meters import Dial
from portal.rules.bill.result import Estimate, Origin, State, Usage
from portal.rules.bill.shares import Seasons
from portal.rules.messages import Refusal
from portal.rules.money import rounded
from portal.rules.periods import DAY, Period

ENOUGH_HISTORY = Fraction(1, 4)
DIAL_PLACES = 6


class Register:
    """One register, such as HT, across all the meters that have counted it."""

    def __init__(
        self, dials: tuple[Dial, ...], *, seasons: Seasons, expected_kwh: Mapping[str, Decimal]
    ) -> None:
        self.name = dials[0].register
        self._dials = dials
        self._seasons = seasons
        self._expected = expected_kwh.get(self.name)
        self._latest = dials[-1].days[-1]
        self._open_dial = None if dials[-1].is_retired else dials[-1]
        self._totals: dict[date, Decimal] = {}

    def consumption(self, period: Period) -> Decimal:
        return self._total(period.last) - self._total(period.first - DAY)

    def usage(self, period: Period) -> Iterator[Usage]:
        for dial in self._dials:
            opening = max(dial.days[0], period.first - DAY)
            closing = period.last if dial is self._open_dial else min(dial.days[-1], period.last)
            if opening < closing:
                yield Usage(
                    meter=dial.meter.name,
                    register=self.name,
                    factor=dial.meter.factor,
                    opening=self._state(dial, opening),
                    closing=self._state(dial, closing),
                    kwh=self._counted(dial, closing) - self._counted(dial, opening),
                )

    def estimate(self, day: date) -> Estimate | None:
        """What was consumed from the latest reading to the end of a later day."""
        if self._open_dial is None or day <= self._latest:
            return None
        yearly, basis = self._yearly()
        share = self._seasons.share(Period(self._latest + DAY, day))
        return Estimate(
            register=self.name,
            since=self._latest,
            yearly_kwh=rounded(yearly),
            basis=basis,
            share=rounded(share, 4),
            kwh=rounded(yearly * share),
        )

    def _yearly(self) -> tuple[Fraction, Literal["history", "expected"]]:
        share = self._seasons.share(Period(self._dials[0].days[0] + DAY, self._latest))
        if share >= ENOUGH_HISTORY:
            return Fraction(self._total(self._latest)) / share, "history"
        if self._expected is None:
            raise Refusal(
                "Register {register}: nothing to estimate from after {day}. "
                "It needs a later reading or an expected yearly consumption.",
                register=self.name,
                day=self._latest,
            )
        return Fraction(self._expected), "expected"

    def _total(self, day: date) -> Decimal:
        if day not in self._totals:
            self._totals[day] = sum((self._counted(dial, day) for dial in self._dials), Decimal(0))
        return self._totals[day]

    def _counted(self, dial: Dial, day: date) -> Decimal:
        """The kWh from the dial's first reading to the end of the day."""
        if day <= dial.days[0]:
            return Decimal(0)
        if day >= dial.days[-1]:
            estimate = self.estimate(day) if dial is self._open_dial else None
            return dial.kwh[-1] + (estimate.kwh if estimate else 0)
        later = bisect_right(dial.days, day)
        first, before = dial.days[later - 1] + DAY, dial.kwh[later - 1]
        difference = dial.kwh[later] - before
        elapsed = self._seasons.part(Period(first, day), Period(first, dial.days[later]))
        return before + min(rounded(Fraction(difference) * elapsed), difference)

    def _state(self, dial: Dial, day: date) -> State:
        index = bisect_right(dial.days, day) - 1
        if dial.days[index] == day:
            return State(day, dial.values[index], "read")
        turned = Fraction(self._counted(dial, day) - dial.kwh[index]) / Fraction(dial.meter.factor)
        value = rounded(Fraction(dial.values[index]) + turned, DIAL_PLACES)
        if dial.meter.wraps_at:
            value %= dial.meter.wraps_at
        origin: Origin = "estimated" if day > dial.days[-1] else "calculated"
        return State(day, Decimal(f"{value.normalize():f}"), origin)


def require_opening(registers: Mapping[str, tuple[Dial, ...]], period: Period) -> None:
    """Only a new register may start later, and then only beside one that does not."""
    firsts = [dials[0] for dials in registers.values()]
    late = [dial for dial in firsts if dial.days[0] >= period.first]
    for dial in late:
        if not dial.is_new or len(late) == len(firsts):
            raise Refusal(
                "Register {register}: no opening reading on or before {day}.",
                register=dial.register,
                day=period.first - DAY,
            )
