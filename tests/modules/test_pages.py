from datetime import date
from decimal import Decimal as D

import pytest
from django.urls import reverse

from portal.contracts.models import LevyRelief
from portal.demo import people
from portal.formats import recognise
from portal.formats.results import QuarterHour
from portal.journeys.modules import requests
from portal.metering import quarter_hours
from tests import world
from tests.modules.smart import deliver, smart_supply, starts
from tests.web.visitor import Visitor

WALLBOX = {"kind": "wallbox", "kw": "11,0", "commissioned_date": "2026-12-01"}


def at(name, supply, query=""):
    return Visitor(supply.contract.customer.user).open(reverse(name, args=[supply.pk]) + query)


def test_a_customer_registers_a_device_learns_what_is_open_and_takes_a_request_back(supplier):
    page = at("devices", world.supply_since()).follow("Gerät anmelden")
    text = page.press("Gerät speichern", **WALLBOX).text
    assert "Modul 1 Beantragt" in text and "Zähler" in text and "Noch nicht möglich" in text
    assert "Zurückgenommen" in page.follow("Antrag zurücknehmen").press("Antrag zurücknehmen").text
    assert page.follow("Unser Schreiben").response["Content-Type"] == "application/pdf"


def test_a_closed_module_is_refused_even_if_it_is_sent(supplier):
    supply = world.supply_since(person=people.ERIKAS_HEAT_PUMP)
    assert at("module_request", supply).press("Antrag senden", module="1+3").problem("module")
    assert not requests.waiting(supply, "module").exists()


def test_a_declaration_needs_all_its_statements(supplier):
    page = at("devices", world.supply_since(person=people.ERIKAS_HEAT_PUMP)).follow("§ 22 EnFG")
    ticked = {"statement_0": "on", "statement_1": "on"}
    assert page.press("Erklärung abgeben", **ticked).problem("statement_2")
    assert not LevyRelief.objects.exists()
    assert "seit 20.12.2026" in page.press("Erklärung abgeben", statement_2="on").text


def test_a_smart_meter_is_ordered_knowing_its_price(supplier):
    page = at("smart_meter_order", world.supply_since(person=people.ERIKAS_HEAT_PUMP))
    assert "100,00 €" in page.text
    assert "Beantragt" in page.press("ahlungspflichtig bestellen").text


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
