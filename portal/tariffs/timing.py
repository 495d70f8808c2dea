"""What a case needs beyond its prices when it is billed from quarter hours."""

from collections.abc import Iterator, Sequence
from datetime import date
from typing import Any

from portal.rules.messages import Refusal
from portal.rules.periods import Period
from portal.tariffs import spot
from portal.tariffs.catalog import Catalog
from portal.tariffs.choices import Band, Module, Role
from portal.tariffs.models import ModuleSheet, PriceSheet
from portal.tariffs.sites import Stretch

# The schedules of a case. Module 3's bands have nothing to do with a two-rate tariff's.
GRID, RATES = "grid", "rates"
TWO_RATES = ("HT", "NT")


def roles(sheet: PriceSheet) -> tuple[str, ...]:
    """Quarter hours have no registers. A two-rate tariff sorts them by its switching times."""
    registers = {price.register for price in sheet.prices.all()}
    return (Role.ET.value,) if registers.isdisjoint(TWO_RATES) else TWO_RATES


def timed(
    case: dict[str, Any], stretches: Sequence[Stretch], catalog: Catalog, *, carry_forward: bool
) -> dict[str, Any]:
    """The priced case with its schedules and day-ahead prices, and bands for its registers."""
    return case | {
        "prices": [_without_register(price) for price in case["prices"]],
        "schedules": schedules(stretches, catalog, carry_forward=carry_forward),
        "spot": [
            spot.as_case(each.period, stand_in=catalog.usual_spot if carry_forward else None)
            for each in stretches
            if each.follows_spot
        ],
    }


def schedules(
    stretches: Sequence[Stretch], catalog: Catalog, *, carry_forward: bool
) -> dict[str, dict[str, Any]]:
    """Only those that some of the stretches need."""
    found = {}
    if varying := [each for each in stretches if each.site.module == Module.TIME_VARIABLE]:
        windows = [
            window
            for each in varying
            for window in _grid_windows(each, catalog, carry_forward=carry_forward)
        ]
        found[GRID] = {"default": Band.ST.value, "windows": windows}
    if two_rate := [each for each in stretches if each.site.roles == TWO_RATES]:
        windows = [window for each in two_rate for window in _switching_times(each)]
        found[RATES] = {"default": Role.NT.value, "windows": windows}
    return found


def windows_of(sheet: ModuleSheet, period: Period) -> list[dict[str, Any]]:
    months = [month for month in range(1, 13) if (month + 2) // 3 in sheet.quarters]
    days = {"months": months, **_limits(period)}
    return [window.as_case() | days for window in sheet.windows.all()] if months else []


def _grid_windows(
    stretch: Stretch, catalog: Catalog, *, carry_forward: bool
) -> Iterator[dict[str, Any]]:
    period = stretch.period
    new_years = (date(year + 1, 1, 1) for year in range(period.first.year, period.last.year))
    for part in period.cut(new_years):
        year = part.first.year
        sheet = catalog.module_sheet(stretch.site.grid_area_id, year)
        if sheet is None or (sheet.year != year and not carry_forward):
            raise Refusal("The grid operator's Module 3 windows for {year} are missing.", year=year)
        yield from windows_of(sheet, part)


def _switching_times(stretch: Stretch) -> Iterator[dict[str, Any]]:
    times = stretch.sheet.high_rate_times.all()
    if not times:
        raise Refusal(
            "“{tariff}” has two rates, but no switching times to sort quarter hours by.",
            tariff=str(stretch.sheet.tariff),
        )
    for each in times:
        count = (each.last_weekday - each.first_weekday) % 7 + 1
        is_whole_day = each.start == each.end
        yield {
            "band": Role.HT.value,
            "from": "00:00" if is_whole_day else f"{each.start:%H:%M}",
            "to": "24:00" if is_whole_day else f"{each.end:%H:%M}",
            "weekdays": [(each.first_weekday + offset) % 7 + 1 for offset in range(count)],
            **_limits(stretch.period),
        }


def _limits(period: Period) -> dict[str, str]:
    return {"since": str(period.first), "until": str(period.last)}


def _without_register(price: dict[str, Any]) -> dict[str, Any]:
    rest = dict(price)
    register = rest.pop("register", Role.ET)
    if register == Role.ET:
        return rest
    if "band" in rest:
        raise Refusal(
            "“{name}” cannot depend on both a register and a time band.", name=price["name"]
        )
    return rest | {"schedule": RATES, "band": register}
