"""Withdrawal, cancellation, a move and a price change, on a phone without scripts."""

from datetime import date

import pytest
from playwright.sync_api import expect

from portal.contracts.models import Contract, ReadingRequest
from portal.daily import steps
from portal.demo import people, story
from portal.staff.frame.cells import page_of
from tests import world
from tests.browser.moves import choose, fill, follow, log_in, press
from tests.staff.desk import clerk

pytestmark = pytest.mark.long

MONDAY = date(2025, 6, 2)


@pytest.fixture
def page(open_phone, clock, tasks_dropped, background_inline):
    clock.move_to(story.at_nine(MONDAY))
    return open_phone(java_script_enabled=False)


def shows(page, words):
    expect(page.locator("main")).to_contain_text(words)


def test_a_stranger_to_the_portal_withdraws_and_saves_the_receipt(page):
    contract = story.join(people.ERIKA, date(2025, 7, 1), MONDAY).contract
    page.goto("/")
    follow(page, "Vertrag widerrufen")
    press(page, "Widerruf bestätigen")
    fill(page, name="Erika Mustermann", reference=contract.number, postcode="00100")
    fill(page, email=people.ERIKA.email)
    press(page, "Widerruf bestätigen")
    assert Contract.objects.get().withdrawn_date == MONDAY
    saved = page.request.get(page.get_by_role("link", name="speichern").get_attribute("href"))
    assert saved.body().startswith(b"%PDF")


def test_a_customer_looks_at_another_tariff_and_then_cancels_with_one_click(page):
    contract = world.supply_since().contract
    log_in(page, people.ERIKA.email)
    page.goto(f"/tarifwechsel/{contract.pk}/")
    follow(page, "wählen")
    follow(page, "Verträge hier kündigen")
    choose(page, kind="move", own="other")
    choose(page, kind="ordinary", own=contract.number)
    press(page, "jetzt kündigen")
    shows(page, "02.06.2025, 09:")
    page.goto(f"/vertrag/{contract.pk}/")
    shows(page, "02.07.2025")


def test_a_customer_moves_and_names_the_new_meter_later(page):
    world.supply_since()
    log_in(page, people.ERIKA.email)
    follow(page, "Umzug melden")
    fill(page, move_out_date="2025-05-31", street="Neuweg 2", postcode="00101", city="Musterstadt")
    press(page, "Weiter")
    press(page, "Umzug jetzt melden")
    follow(page, "Übersicht")
    follow(page, "Umzug melden")  # leads back to the move that is under way
    fill(page, meter_number="NEU1")
    choose(page, meter_kind="modern")
    press(page, "Zählernummer senden")
    shows(page, "ab dem 04.06.2025")
    steps.readings(MONDAY)
    page.context.clear_cookies()
    page.goto(f"/z/{ReadingRequest.objects.get().token}/")
    fill(page, ET="11300")
    press(page, "Zählerstand senden")
    shows(page, "Das war schon alles")


def test_staff_raise_a_price_and_the_customer_leaves_over_it(page, live_server):
    contract = world.supply_since(person=people.JANE).contract
    change = world.price_rise(contract.tariff_on(MONDAY), date(2025, 8, 1))
    session = clerk().cookies["sessionid"].value
    page.context.add_cookies([{"name": "sessionid", "value": session, "url": live_server.url}])
    page.goto(page_of(change))
    shows(page, "42,84")  # 1,800 kWh × 2 ct, with VAT
    for step in ("Änderung freigeben", "Fällige Schreiben jetzt erstellen"):
        follow(page, step)
        press(page, step)
    world.dispatch(MONDAY)
    steps.changes(MONDAY)
    log_in(page, people.JANE.email)
    page.goto(f"/vertrag/{contract.pk}/")
    follow(page, "Verträge hier kündigen")
    choose(page, kind="change")
    press(page, "jetzt kündigen")
    assert Contract.objects.get().end_date == date(2025, 7, 31)
