import csv
from collections import defaultdict
from datetime import date, time
from decimal import Decimal as D

import pytest
from django.core.management import call_command

from portal.contracts.models import Supply
from portal.demo import figures
from portal.journeys.supplies import closing
from portal.supplier.models import Supplier
from portal.tariffs.models import Charge, ModuleSheet
from tests import world
from tests.modules.smart import cents, gross, smart_supply

FIRST, LAST = date(2023, 6, 22), date(2024, 6, 20)
# By year: quarters, and each window's band and hours.
WINDOWS = {
    2023: ([3, 4], [("HT", 17, 20), ("NT", 23, 5)]),
    2024: ([1, 2], [("HT", 11, 14), ("NT", 2, 3)]),
}
LEVIES = {2023: ("0.357", "0.417", "0.591"), 2024: ("0.275", "0.643", "0.656")}
BY_BAND = {"HT": ("14.20", "8.14"), "ST": ("13.50", "5.53"), "NT": ("12.60", "1.11")}


def date_module_3_back(supply):
    Charge.objects.filter(code__startswith="grid").update(first_date=None)
    for year, (quarters, windows) in WINDOWS.items():
        figures.enter_year(year)
        sheet = ModuleSheet.objects.create(
            grid_area=supply.point.grid_area, year=year, quarters=quarters
        )
        for band, start, end in windows:
            sheet.windows.create(band=band, start=time(start), end=time(end))
    supply.modules.create(valid_from=FIRST, module="1+3")


def plain_loop(path):
    by_band, by_year = defaultdict(D), defaultdict(D)
    with path.open(encoding="utf-8-sig") as file:
        for day, start, _end, value, *_ in list(csv.reader(file, delimiter=";"))[1:]:
            if not value:
                continue
            _, month, year = map(int, day.split("."))
            hour, band = int(start[:2]), "ST"
            quarters, windows = WINDOWS[year]
            for name, first, end in windows:
                is_inside = first <= hour < end if first < end else hour >= first or hour < end
                if is_inside and (month + 2) // 3 in quarters:
                    band = name
            by_band[band] += D(value.replace(",", "."))
            by_year[year] += D(value.replace(",", "."))
    kwh, years = sum(by_year.values()), D(193) / 365 + D(172) / 366
    net = sum(cents(by_band[band] * D(ct) / 100) for band in BY_BAND for ct in BY_BAND[band])
    net += sum(cents(by_year[year] * D(ct) / 100) for year in LEVIES for ct in LEVIES[year])
    net += sum(cents(kwh * D(ct) / 100) for ct in ("1.59", "2.05"))
    net += sum(cents(D(euros) * years) for euros in ("60", "61", "-108.70", "42.02"))
    return kwh, gross(net)


@pytest.mark.long
def test_a_real_year_is_imported_and_billed_under_module_3_as_a_plain_loop_does(supplier, shared):
    path = shared / "files/series/at_wienernetze_fullyear.csv"
    supply = smart_supply(FIRST, kwh=2400)
    date_module_3_back(supply)
    Supplier.objects.update(hold_balance=D(5000))
    Supply.objects.update(cycle_months=12)
    closing.end_contract(world.fresh(supply).contract, LAST, today=date(2024, 5, 1))

    call_command("import_file", path, meter="1MUS0000000009")
    bill = world.bill_on(date(2024, 6, 25), supply)

    assert (bill.first_date, bill.last_date, bill.is_final) == (FIRST, LAST, True)
    assert (bill.kwh, bill.invoice.gross) == plain_loop(path)
    assert bill.kwh == D("2433.737")
