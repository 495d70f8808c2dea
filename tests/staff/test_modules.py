from datetime import date
from decimal import Decimal as D

import pytest
from django.core.files.uploadedfile import SimpleUploadedFile
from lxml import html

from portal.billing.models import Bill, Rebilling
from portal.contracts.models import Supply
from portal.daily import steps
from portal.demo import people
from portal.metering.models import MeterDay
from portal.staff.frame.cells import page_of, url_of
from portal.supplier.models import GridArea
from portal.supplier.worklist import Kind
from portal.tariffs import gaps
from portal.tariffs.models import ChargeRate, ModuleSheet
from tests import world
from tests.modules.smart import csv_of, deliver, fit, lines_of, per_kwh, smart_supply
from tests.samples import MODULE_SHEETS
from tests.staff.desk import confirm, do, errors, preview, rows, submit, words

CODES = ("grid-energy", "grid-module-1", "grid-module-2", "grid-high", "grid-low")


def enter(client, prices, windows, quarters):
    area = GridArea.objects.get(postcodes__code="00100")
    ModuleSheet.objects.filter(grid_area=area, year=2027).delete()
    rates = ChargeRate.objects.filter(grid_area=area, valid_from__year=2027)
    nets = dict(zip(CODES, prices.split(), strict=True))
    for code, net in (nets | {"grid-standard": nets["grid-energy"]}).items():
        rates.filter(charge__code=code).update(net=D(net))
    typed = [
        dict(zip(("band", "start", "end"), each.split(), strict=True))
        for each in windows.split(",")
    ]
    values = {"grid_area": area.pk, "year": 2027, "quarters": list(quarters), "_continue": "1"}
    return submit(client, url_of(ModuleSheet, "add"), values | rows("windows", typed))


def warnings(page):
    return html.fromstring(page.content.decode()).xpath(
        "//ul[@class='messagelist']/li[@class='warning']/text()"
    )


@pytest.mark.long
def test_seven_published_sheets_go_in_without_a_warning(pricing):
    for sheet in MODULE_SHEETS:
        page = enter(pricing, *sheet)
        assert (errors(page), warnings(page)) == ([], [])
    assert "High: 17:00–19:00" in words(page) and "Low: 01:00–04:00" in words(page)
    assert "2027" in words(pricing.get(url_of(ModuleSheet, "changelist")))


def test_a_sheet_beyond_the_bounds_is_saved_with_warnings(pricing):
    page = enter(pricing, "5.53 -180.70 2.21 12.00 1.11", "HT 10:00 11:00,NT 22:00 07:00", "1")
    assert len(warnings(page)) == 4 and "108.70" in warnings(page)[0]
    assert ModuleSheet.objects.filter(year=2027).count() == 2


@pytest.mark.parametrize(
    ("windows", "cause"),
    [
        (
            "HT 05:00 08:00,NT 22:00 06:00",
            "The windows High 05:00–08:00 and Low 22:00–06:00 overlap.",
        ),
        ("HT 05:10 08:00", "A window starts and ends on a quarter hour."),
        ("HT 05:00 05:00", "A window cannot end when it starts."),
    ],
)
def test_impossible_windows_are_refused(pricing, windows, cause):
    assert errors(enter(pricing, MODULE_SHEETS[0][0], windows, "14")) == [cause]


def test_next_years_missing_windows_go_on_the_worklist(supplier):
    ModuleSheet.objects.filter(year=2027, grid_area__postcodes__code="00100").delete()
    gaps.put_on_worklist(world.TODAY)
    assert ["windows for 2027" in item.cause_en for item in world.work(Kind.MISSING_DATA)] == [True]


@pytest.mark.long
def test_a_corrected_window_corrects_the_bills(pricing):
    supply = smart_supply(module="1+3")
    deliver(supply, date(2026, 1, 1), date(2026, 1, 31))
    world.bill_on(date(2026, 2, 6), supply)
    sheet = ModuleSheet.objects.get(grid_area=supply.point.grid_area, year=2026)
    submit(pricing, page_of(sheet))
    assert not Rebilling.objects.exists()
    submit(pricing, page_of(sheet), {"windows-0-end": "12:00"})
    steps.corrections(world.TODAY)
    assert lines_of(Bill.objects.get(reversed_date=None))["grid-high"] == per_kwh(31 * 4, "8.14")


@pytest.mark.long
def test_quarter_hours_are_imported_on_the_meters_page_which_then_shows_gaps(billing):
    supply = smart_supply()
    meter = supply.point.meters.get()
    for day in (5, 7):
        file = SimpleUploadedFile("q.csv", csv_of(date(2026, 1, day)))
        page = preview(billing, meter, "import_quarter_hours", file=file)
        assert not meter.days.filter(date__day=day).exists()
        assert "Days added: 1" in words(confirm(billing, page))
    assert "missing for 6 Jan 2026" in words(billing.get(page_of(meter)))
    assert "24" in words(billing.get(url_of(MeterDay, "changelist")))
    do(billing, supply, "quarter_hours_start", day="2026-01-07")
    assert world.fresh(supply).period_last_date == date(2026, 1, 6)


@pytest.mark.long
def test_staff_record_a_direct_change_and_a_declaration_and_get_the_yearly_list(service):
    supply = world.supply_since(person=people.ERIKAS_HEAT_PUMP)
    do(service, supply, "record_module", module="2", day="2026-12-01")
    assert world.fresh(supply).module_on(world.TODAY) == "2"
    do(service, supply, "declare_relief", is_signed="on")
    area = supply.point.grid_area
    assert "2026 (CSV)" in words(service.get(page_of(area)))
    row = service.get(url_of(area, "reliefs", area.pk) + "?year=2026").text.splitlines()[1]
    # 12 of December's 31 days, which take 16 percent of 4,200 kWh
    assert row.startswith(supply.point.malo_id) and row.endswith(";31.12.2026;260;Estimated")


@pytest.mark.long
def test_staff_give_a_device_its_own_meter(service):
    supply = world.supply_since()
    values = {"number": "2PUMP", "kind": "modern", "first_ET": "3", "expected_kwh": 4000}
    do(service, supply, "second_meter", moved=fit(supply).pk, first_date="2027-01-15", **values)
    assert [each.module_on(date.max) for each in Supply.objects.all()] == ["none", "1"]
