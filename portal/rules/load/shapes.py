"""When households and devices draw their power, where nothing was measured."""

from collections.abc import Callable, Sequence
from datetime import date
from decimal import Decimal
from functools import cache, lru_cache
from importlib.resources import files

from portal.rules.calendars import national_holidays
from portal.rules.load import days
from portal.rules.modules import DeviceKind
from portal.rules.money import rounded
from portal.rules.periods import Period

HOUSEHOLD = "household"
# BDEW's polynomial in the day of the year, from the fourth power down.
DYNAMISATION = tuple(map(Decimal, ("-3.92e-10", "3.2e-7", "-7.02e-5", "2.1e-3", "1.24")))

# Our own assumptions, which the adviser states: weights by month, and by hour of the day.
EVERY_MONTH = (1,) * 12
DEGREE_DAYS = (170, 150, 130, 80, 40, 13, 13, 14, 30, 80, 120, 160)
SUMMER = (0, 0, 0, 0, 1, 3, 4, 4, 1, 0, 0, 0)


def _between(first_hour: int, end_hour: int) -> tuple[int, ...]:
    return tuple(int(first_hour <= hour < end_hour) for hour in range(24))


DEVICES = {
    DeviceKind.HEAT_PUMP: (DEGREE_DAYS, _between(0, 24)),
    DeviceKind.WALLBOX: (EVERY_MONTH, _between(17, 23)),
    DeviceKind.COOLING: (SUMMER, _between(11, 20)),
    DeviceKind.BATTERY: (EVERY_MONTH, _between(0, 24)),
}


@lru_cache(maxsize=16)
def shape(kind: str, year: Period) -> tuple[Decimal, ...]:
    """A weight for each quarter hour of the year, on any scale."""
    day_of = household_day if kind == HOUSEHOLD else _device(DeviceKind(kind))
    return tuple(value for day in year for value in days.moved_to(day, day_of(day)))


def scaled(weights: Sequence[Decimal], kwh: Decimal) -> list[Decimal]:
    """The same shape with another sum, which is met to a thousandth of a watt-hour."""
    total = sum(weights)
    if not total:
        return [rounded(kwh / len(weights), 12)] * len(weights)
    factor = rounded(kwh / total, 6 + len(str(int(total))))
    return [weight * factor for weight in weights]


def household_day(day: date) -> list[Decimal]:
    """BDEW's H25. Christmas Eve and New Year's Eve count as Saturdays."""
    is_eve = (day.month, day.day) in ((12, 24), (12, 31))
    if day.isoweekday() == 7 or day in national_holidays(day.year):
        kind = "FT"
    else:
        kind = "SA" if day.isoweekday() == 6 or is_eve else "WT"
    factor = Decimal(0)
    for coefficient in DYNAMISATION:
        factor = factor * day.timetuple().tm_yday + coefficient
    factor = rounded(factor, 4)
    return [value * factor for value in _h25()[day.month, kind]]


def _device(kind: DeviceKind) -> Callable[[date], list[Decimal]]:
    months, hours = DEVICES[kind]

    @cache
    def in_month(first: date) -> list[Decimal]:
        daily = rounded(Decimal(months[first.month - 1]) / Period.months_from(first, 1).days, 6)
        return [daily * weight for weight in hours for _ in range(4)]

    return lambda day: in_month(day.replace(day=1))


@cache
def _h25() -> dict[tuple[int, str], list[Decimal]]:
    lines = (files("portal.rules.load") / "h25.txt").read_text(encoding="utf-8").splitlines()
    rows = (line.split() for line in lines if not line.startswith("#"))
    return {(int(month), kind): list(map(Decimal, values)) for month, kind, *values in rows}
