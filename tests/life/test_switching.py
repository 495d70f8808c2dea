from datetime import date

import pytest

from portal.contracts.models import Contract, Move
from portal.demo import tariffs
from portal.journeys.ending import moving
from portal.journeys.switching import tariff_change
from portal.tariffs.models import Tariff
from tests import world
from tests.life.days import MONDAY, NEW_HOME, cancel, contract_of, page_of_holder
from tests.staff import desk


def special():
    return Tariff.objects.get(slug=tariffs.SPECIAL)


def summary(supply):
    return page_of_holder(supply).follow("anderen Tarif").follow(f"{special()} wählen")


@pytest.mark.long
def test_a_change_of_tariff_is_ordered_once_below_all_that_the_law_wants_shown(supply):
    page = summary(supply)
    shown, url = page.page, page.url
    decisive = " ".join(shown.find_class("decisive")[0].text_content().split())
    for part in ("im Monat", "ct/kWh", "01.07.2025", "30.06.2026", "Kündigungsfrist"):
        assert part in decisive
    assert decisive.endswith("zahlungspflichtig bestellen")
    for _ in range(2):
        page.page, page.url = shown, url
        page.press("zahlungspflichtig bestellen")
        assert page.path == f"/vertrag/{supply.contract.successors.get().pk}/"
    assert "Ab dem 01.07.2025 gilt Ihr neuer Tarif" in page_of_holder(supply).text


@pytest.mark.long
def test_prices_that_changed_since_the_summary_are_not_ordered(supply):
    page = summary(supply)
    world.price_rise(special(), MONDAY)
    assert "noch nichts bestellt" in page.press("zahlungspflichtig bestellen").text
    assert Contract.objects.count() == 1


@pytest.mark.long
def test_a_cancellation_under_the_old_number_ends_the_contract_that_follows(supply):
    summary(supply).press("zahlungspflichtig bestellen")
    cancel(supply.contract.number)
    assert supply.contract.successors.get().end_date == date(2026, 6, 30)


@pytest.mark.long
def test_a_move_before_the_new_tariff_starts_says_that_the_change_is_dropped(supply):
    summary(supply).press("zahlungspflichtig bestellen")
    page = page_of_holder(supply).follow("Umzug melden")
    page.press("Weiter", move_out_date="2025-06-20", **NEW_HOME)
    assert "Ihr Tarifwechsel zum 01.07.2025 findet nicht statt" in page.text


def test_after_a_move_the_new_tariff_starts_only_at_the_new_home(supply):
    facts = {"move_out_date": date(2025, 8, 14), "meter_number": "NEU1"} | NEW_HOME
    moving.report(Move(contract=supply.contract, received_date=MONDAY, **facts), today=MONDAY)
    assert tariff_change.start_date(contract_of(supply), today=MONDAY) == date(2025, 9, 1)


@pytest.mark.long
def test_staff_change_a_tariff_only_on_an_order_in_text_form(supply, service):
    assert desk.errors(desk.preview(service, supply.contract, "switch_tariff", tariff=special().pk))
    desk.do(service, supply.contract, "switch_tariff", tariff=special().pk, is_ordered="on")
    assert supply.contract.successors.get().start_date == date(2025, 7, 1)
