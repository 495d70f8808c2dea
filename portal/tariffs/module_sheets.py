"""A grid operator's §14a prices and windows for a year, checked against the regulator's rules."""

from collections.abc import Iterator, Sequence
from datetime import date
from decimal import Decimal
from itertools import combinations

from portal.rules import bill, modules
from portal.rules.messages import Message, Refusal
from portal.rules.periods import Period
from portal.rules.registers import Band
from portal.supplier.models import GridArea
from portal.tariffs import timing
from portal.tariffs.catalog import Catalog
from portal.tariffs.choices import MeterKind, Module, PriceKind, Unit
from portal.tariffs.models import Charge, GridWindow, ModuleSheet
from portal.tariffs.sites import Site

GRID_KINDS = (PriceKind.GRID, PriceKind.GRID_REDUCTION)


def prices(area: GridArea, year: int, catalog: Catalog) -> dict[Charge, Decimal | None]:
    """Each grid charge at the year's end, or None if it has not been entered for that year."""
    day = date(year, 12, 31)
    site = Site.typical(grid_area_id=area.pk, meter_kind=MeterKind.SMART)
    return {
        charge: next(
            (
                rate.net
                for rate in catalog.tiers(charge, site, day)
                if not charge.is_left_over(rate, day)
            ),
            None,
        )
        for charge in catalog.charges
        if charge.kind in GRID_KINDS and charge.is_charged_on(day)
    }


def warnings(sheet: ModuleSheet, catalog: Catalog) -> Iterator[Message]:
    entered = prices(sheet.grid_area, sheet.year, catalog)

    def net(module: str, unit: str = Unit.KWH, *, band: str = "") -> Decimal | None:
        kind = PriceKind.GRID if unit == Unit.KWH else PriceKind.GRID_REDUCTION
        nets = [
            net
            for charge, net in entered.items()
            if (charge.kind, charge.unit, charge.band) == (kind, unit, band)
            and module in (charge.modules or Module.values)
            and net is not None
        ]
        return sum(nets, Decimal(0)).normalize() if nets else None

    for charge in (charge for charge, net in entered.items() if net is None):
        yield Message("“{charge}” has not been entered for {year}.", charge=charge, year=sheet.year)
    if (usual := net(Module.NONE)) is None:
        return
    high, standard, low = (net(Module.TIME_VARIABLE, band=band) for band in Band)
    time_of_use = None
    if high is not None and standard is not None and low is not None:
        windows = sheet.windows.all()
        time_of_use = modules.TimeOfUse(
            standard_ct=standard,
            high_ct=high,
            low_ct=low,
            high_hours=[(each.start, each.end) for each in windows if each.band == Band.HT],
            low_hours=[(each.start, each.end) for each in windows if each.band == Band.NT],
            quarters=sheet.quarters,
        )
    yield from modules.sheet_warnings(
        modules.Sheet(
            energy_ct=usual,
            module_1_eur=net(Module.FLAT, Unit.YEAR),
            module_2_ct=net(Module.PERCENTAGE),
            module_3=time_of_use,
        )
    )


def refuse_overlaps(windows: Sequence[GridWindow]) -> None:
    for one, other in combinations(windows, 2):
        try:
            bill.parse_schedule({"default": Band.ST, "windows": [one.as_case(), other.as_case()]})
        except Refusal:
            raise Refusal("The windows {one} and {other} overlap.", one=one, other=other) from None


def active_day(sheet: ModuleSheet) -> list[bill.Stretch]:
    """The bands of a day in one of the quarters in which they vary."""
    day = date(sheet.year, 3 * min(sheet.quarters, default=1), 1)
    windows = timing.windows_of(sheet, Period(day, day))
    return bill.parse_schedule({"default": Band.ST, "windows": windows}).bands_on(day)
