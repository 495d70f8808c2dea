from datetime import date
from decimal import Decimal as D

import pytest
from django.urls import reverse

from portal.contracts.models import LevyRelief, ModulePeriod, Supply
from portal.demo import people
from portal.formats import recognise
from portal.formats.results import QuarterHour
from portal.journeys.modules import requests
from portal.metering import quarter_hours
from portal.rules.periods import DAY
from tests import world
from tests.modules.smart import deliver, smart_supply, starts
from tests.web.visitor import Visitor

WALLBOX = {"kind": "wallbox", "kw": "11,0", "commissioned_date": "2026-12-01"}


def at(name, supply, query=""):
    return Visitor(supply.contract.customer.user).open(reverse(name, args=[supply.pk]) + query)


@pytest.mark.long
def test_a_customer_registers_a_device_learns_what_is_open_and_takes_a_request_back(supplier):
    page = at("devices", world.supply_since()).follow("Gerät anmelden")
    text = page.press("Gerät speichern", **WALLBOX).text
    assert "Modul 1 Beantragt" in text and "Zähler" in text and "Noch nicht möglich" in text
    assert "Zurückgenommen" in page.follow("Antrag zurücknehmen").press("Antrag zurücknehmen").text
    assert page.follow("Unser Schreiben").response["Content-Type"] == "application/pdf"


@pytest.mark.long
def test_a_closed_module_is_refused_even_if_it_is_sent(supplier):
    supply = world.supply_since(person=people.ERIKAS_HEAT_PUMP)
    assert at("module_request", supply).press("Antrag senden", module="1+3").problem("module")
    assert not requests.waiting(supply, "module").exists()


@pytest.mark.long
def test_a_declaration_needs_all_its_statements(supplier):
    page = at("devices", world.supply_since(person=people.ERIKAS_HEAT_PUMP)).follow("§\xa022 EnFG")
    ticked = {"statement_0": "on", "statement_1": "on"}
    assert page.press("Erklärung abgeben", **ticked).problem("statement_2")
    assert not LevyRelief.objects.exists()
    assert "seit 20.12.2026" in page.press("Erklärung abgeben", statement_2="on").text


def test_a_smart_meter_is_ordered_knowing_its_price(supplier):
    page = at("smart_meter_order", world.supply_since(person=people.ERIKAS_HEAT_PUMP))
    assert "100,00 €" in page.text
    assert "Beantragt" in page.press("ahlungspflichtig bestellen").text


@pytest.mark.long
def test_a_smart_meter_for_which_no_fee_is_set_costs_nothing(supplier):
    assert "berechnen wir nichts" in at("smart_meter_order", world.supply_since()).text


@pytest.fixture
def measured(supplier):
    """The autumn's long day and its neighbours, with a gap, and a former tenant's day."""
    supply = smart_supply(module="1+3")
    deliver(supply, date(2025, 12, 31), date(2025, 12, 31), "9")
    deliver(supply, date(2026, 10, 24), date(2026, 10, 25))
    some = list(starts(date(2026, 10, 26), date(2026, 10, 26)))[:4]
    quarter_hours.store(supply.point, drawn=[QuarterHour(each, D("0.5"), True) for each in some])
    return supply


@pytest.mark.parametrize(
    ("query", "words"),
    [
        ("?ansicht=jahr", "21,0, Standardlast 18,0, Hochlast 12,0, Werte fehlen) 51 kWh"),
        ("?ansicht=jahr&tag=2025-12-31", "2026 51,0 kWh"),
        ("?ansicht=x&tag=y", "Für 26.10.2026 fehlen"),
        ("?ansicht=tag&tag=2026-10-25", "25,0 kWh"),
        ("?ansicht=tag", "00:45 (Niedriglast, Ersatzwert) 0,5 kWh 01:00 (Niedriglast) –"),
    ],
)
def test_the_charts_show_bands_and_gaps_of_the_customers_own_days(measured, query, words):
    assert words in at("consumption", measured, query).text


def test_the_download_can_be_read_again_with_its_gap_and_substitutes(measured):
    (series,) = recognise.read(at("consumption", measured).follow("CSV").response.content).drawn
    assert (len(series.values), sum(each.kwh for each in series.values)) == (200, 51)
    assert sum(each.substitute for each in series.values) == 4


def test_another_customers_pages_do_not_exist(measured):
    stranger = Visitor(world.supply_since().contract.customer.user)
    for name in ("consumption", "consumption_csv", "devices", "module_request", "own_adviser"):
        assert stranger.open(reverse(name, args=[measured.pk])).response.status_code == 404


@pytest.fixture
def moved_out(supplier):
    """Supply ended 60 days ago. The next tenant's wallbox has run for 10."""
    supply = world.supply_since()
    Supply.objects.update(last_date=world.TODAY - 60 * DAY)
    supply.point.devices.create(kind="wallbox", kw=11, commissioned_date=world.TODAY - 10 * DAY)
    return supply


def test_a_former_customer_cannot_open_what_concerns_the_next_tenants_devices(moved_out):
    former = Visitor(moved_out.contract.customer.user)
    for name, *more in (
        ("own_adviser",),
        ("module_request",),
        ("device_register",),
        ("device_remove", moved_out.point.devices.get().pk),
        ("relief_declare", "heat_pump"),
    ):
        assert former.open(reverse(name, args=[moved_out.pk, *more])).response.status_code == 404


def test_a_former_customers_pages_neither_hint_at_devices_nor_lead_to_the_adviser(moved_out):
    assert "Netzentgelte" not in at("devices", moved_out).text
    ModulePeriod.objects.create(supply=moved_out, valid_from=moved_out.first_date, module="1")
    assert "Welches Modul" not in at("devices", moved_out).text


def test_the_charts_lead_to_the_adviser_only_while_supply_runs(measured):
    assert "Welches Modul" in at("consumption", measured).text
    Supply.objects.update(last_date=world.TODAY - DAY)
    assert "Welches Modul" not in at("consumption", measured).text


def test_an_earlier_tenants_removed_device_is_not_found(supplier):
    supply = world.supply_since()
    gone = supply.point.devices.create(
        kind="wallbox", kw=11, commissioned_date=date(2024, 2, 1), removed_date=date(2024, 9, 1)
    )
    url = reverse("device_remove", args=[supply.pk, gone.pk])
    assert Visitor(supply.contract.customer.user).open(url).response.status_code == 404


def test_a_device_draws_some_power(supplier):
    page = at("device_register", world.supply_since())
    assert page.press("Gerät speichern", **WALLBOX | {"kw": "0"}).problem("kw")
