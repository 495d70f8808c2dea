"""Whole load curves: one value for each quarter hour of a period."""

from collections.abc import Iterator, Mapping, Sequence
from datetime import date
from decimal import Decimal
from fractions import Fraction

from dateutil.relativedelta import relativedelta

from portal.rules.bill import Schedule, year_share
from portal.rules.load import days, shapes
from portal.rules.money import rounded
from portal.rules.periods import Period
from portal.rules.quarters import USUAL

Curve = Sequence[Decimal]
RECENT_DAYS = 28


def slices(period: Period) -> Iterator[tuple[date, slice]]:
    first = 0
    for day in period:
        yield day, slice(first, first := first + days.length(day))


def replayed(measured: Mapping[date, Curve], year: Period, *, shape: Curve) -> list[Decimal]:
    """A year as if it repeated the measured days. The shape fills the others, at their level."""
    by_date = {(day.month, day.day): measured[day] for day in sorted(measured)}
    known = {
        day: days.moved_to(day, by_date[day.month, day.day])
        for day in year
        if (day.month, day.day) in by_date
    }
    if len(known) == year.days:
        return [value for values in known.values() for value in values]
    weight = sum(sum(shape[part]) for day, part in slices(year) if day in known)
    used = sum((sum(values) for values in known.values()), Decimal(0))
    level = rounded(used / weight, 15) if weight else 0
    return [
        value
        for day, part in slices(year)
        for value in known.get(day) or (each * level for each in shape[part])
    ]


def year_until(day: date) -> Period:
    return Period(day + relativedelta(days=1) - relativedelta(years=1), day)


def completed(
    measured: Mapping[date, Curve],
    period: Period,
    *,
    yearly_kwh: Decimal,
    weights: Sequence[Decimal] | None,
) -> list[Decimal]:
    """For forecasts. A missing day gets its season's share, in the shape of the latest days."""
    latest = [measured[day] for day in sorted(measured) if days.length(day) == USUAL]
    usual = [sum(values, Decimal(0)) for values in zip(*latest[-RECENT_DAYS:], strict=True)]
    estimates: dict[tuple[int, int], list[Decimal]] = {}

    def estimated(day: date) -> list[Decimal]:
        if (day.year, day.month) not in estimates:
            kwh = rounded(Fraction(yearly_kwh) * year_share(Period(day, day), weights), 6)
            estimates[day.year, day.month] = shapes.scaled(usual or [Decimal(1)] * USUAL, kwh)
        return days.moved_to(day, estimates[day.year, day.month])

    return [value for day in period for value in measured.get(day) or estimated(day)]


def shifted(
    curve: Curve, period: Period, schedule: Schedule, *, into: str, percent: int
) -> list[Decimal]:
    """Moves a part of each day's other load into one band, on the days that have that band."""
    kept, result = Decimal(100 - percent).scaleb(-2), list(curve)
    for day, part in slices(period):
        bands = days.bands(day, schedule)
        if count := bands.count(into):
            pairs = list(zip(curve[part], bands, strict=True))
            outside = sum((value for value, band in pairs if band != into), Decimal(0))
            extra = rounded(outside * (1 - kept) / count, 12)
            result[part] = [
                value + extra if band == into else value * kept for value, band in pairs
            ]
    return result
