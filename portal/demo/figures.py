"""The figures that a supplier enters year by year. The demo's are examples."""

from datetime import date, time
from decimal import Decimal

from portal.demo import supplier, tariffs
from portal.rules.registers import Band
from portal.supplier.models import GridArea
from portal.tariffs.choices import MeterKind, PriceKind
from portal.tariffs.models import Charge, ModuleSheet

YEARS_BACK = 4

# Net, for the town and for the country around it.
YEARLY = {
    "grid-base": ("61.00", "84.00"),
    "grid-energy": ("5.53", "7.57"),
    "grid-module-1": ("-108.70", "-124.00"),
    "grid-module-2": ("2.21", "3.03"),
    "grid-high": ("8.14", "11.06"),
    "grid-standard": ("5.53", "7.57"),
    "grid-low": ("1.11", "3.03"),
}
LASTING = {
    "concession": ("1.59", "1.32"),
    "concession-off-peak": ("0.61", "0.61"),
    "concession-special": ("0.11", "0.11"),
    "transformer": ("30.00", "30.00"),
}
METERING = [
    (MeterKind.SINGLE_RATE, 0, "9.50"),
    (MeterKind.TWO_RATE, 0, "14.75"),
    (MeterKind.MODERN, 0, "21.01"),
    (MeterKind.SMART, 0, "42.02"),
    (MeterKind.SMART, 20_001, "92.44"),
    (MeterKind.SMART, 50_001, "117.65"),
]
FIRST_WINDOWS_YEAR = 2025
# For the town and for the country around it: the quarters, and each window's hours.
WINDOWS = (
    ([1, 2, 4], [(Band.HT, 10, 14), (Band.HT, 18, 20), (Band.NT, 22, 7)]),
    ([1, 2, 3, 4], [(Band.HT, 17, 22), (Band.NT, 10, 14)]),
)


def enter_lasting() -> None:
    _enter_by_area(LASTING, supplier.FIRST_DATE)
    metering = Charge.objects.get(code="metering")
    for kind, from_kwh, net in METERING:
        metering.rates.create(
            valid_from=supplier.FIRST_DATE, meter_kind=kind, from_kwh=from_kwh, net=Decimal(net)
        )


def bring_up_to(today: date) -> None:
    """Fills whatever years are missing, so that an old demo still bills."""
    for year in range(today.year - YEARS_BACK, today.year + 2):
        enter_year(year)
        if year <= today.year:
            supplier.enter_fuel_mix(year - 1)
            tariffs.enter_fixed_terms(year)


def enter_year(year: int) -> None:
    first = date(year, 1, 1)
    _enter_by_area(YEARLY, first)
    _enter_windows(year)
    levies = Charge.objects.filter(kind=PriceKind.LEVY, is_yearly=True, last_date=None)
    for levy in levies.exclude(rates__valid_from__year=year):
        if latest := levy.rates.filter(valid_from__lt=first).first():
            levy.rates.create(valid_from=first, net=latest.net)


def _enter_by_area(table: dict[str, tuple[str, str]], first: date) -> None:
    areas = GridArea.objects.in_bulk(supplier.AREAS, field_name="name")
    charges = Charge.objects.filter(code__in=table).exclude(rates__valid_from__year=first.year)
    for charge in charges.exclude(first_date__year__gt=first.year):
        for name, net in zip(supplier.AREAS, table[charge.code], strict=True):
            if name in areas:
                charge.rates.create(valid_from=first, grid_area=areas[name], net=Decimal(net))


def _enter_windows(year: int) -> None:
    areas = GridArea.objects.in_bulk(supplier.AREAS, field_name="name")
    for name, (quarters, windows) in zip(supplier.AREAS, WINDOWS, strict=True):
        if year < FIRST_WINDOWS_YEAR or name not in areas:
            continue
        sheet, is_new = ModuleSheet.objects.get_or_create(
            grid_area=areas[name], year=year, defaults={"quarters": quarters}
        )
        for band, start, end in windows if is_new else ():
            sheet.windows.create(band=band, start=time(start), end=time(end))
