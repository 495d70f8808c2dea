import io
from datetime import date

import pytest
from django.core.management import call_command
from playwright.sync_api import expect
from pypdf import PdfReader

from portal.contracts.models import Order, Supply
from portal.demo import figures, logins, story
from portal.staff.frame.cells import url_of
from tests.browser.moves import choose, fill, follow, log_in, press
from tests.world import pay_all_due

pytestmark = pytest.mark.long

EMAIL, PASSWORD = "lena@example.org", "drei grüne Zähler"


def order(page):
    page.goto("/")
    fill(page, postcode="00100")
    choose(page, size=2500)
    press(page, "Tarife anzeigen")
    press(page, "Muster Natur wählen")
    fill(page, first_name="Lena", last_name="Probe", street="Testweg 4", email=EMAIL)
    press(page, "Weiter")
    fill(page, meter_number="1 ABC 445", malo_id="41373 559 241")
    press(page, "Weiter")
    choose(page, occasion="move_in", wants_early_start=True)
    fill(page, wished_start_date="2027-01-01")
    press(page, "Weiter")
    choose(page, way="debit", grants_mandate=True)
    fill(page, iban="de89 3704 0044 0532 0130 00")
    press(page, "Weiter")
    press(page, "zahlungspflichtig bestellen")


def report(page, digits):
    log_in(page, EMAIL, PASSWORD)
    expect(page.locator("main")).to_contain_text("Muster Natur")
    follow(page, "Zählerstand melden")
    expect(page.get_by_label("Zählerstand")).to_be_focused()
    page.keyboard.type(digits)
    page.keyboard.press("Enter")
    expect(page.get_by_role("status")).to_contain_text("gespeichert")


def test_an_order_on_a_phone_without_scripts_ends_in_the_right_bill(open_phone, clock):
    page = open_phone(java_script_enabled=False)
    order(page)

    follow(page, "E-Mails lesen")
    follow(page, EMAIL)
    follow(page, "/bestellung/bestaetigen/")
    fill(page, password=PASSWORD)
    press(page, "E-Mail-Adresse bestätigen")
    expect(page.locator("main")).to_contain_text("In Bearbeitung")

    logins.create_staff()
    log_in(page, logins.ADMIN)
    page.goto(url_of(Order, "change", Order.objects.get().pk))
    follow(page, "Auftrag bestätigen")
    press(page, "Auftrag bestätigen")
    expect(page.locator("main")).to_contain_text("beginnt am 01.01.2027")

    clock.move_to(story.at_nine(date(2027, 1, 1)))
    report(page, "12000")
    clock.move_to(story.at_nine(date(2027, 12, 31)))
    report(page, "14600")
    pay_all_due(Supply.objects.get(), date(2027, 12, 31))
    clock.move_to(story.at_nine(date(2028, 1, 10)))
    figures.bring_up_to(date(2028, 1, 10))
    call_command("billing_run")

    follow(page, "E-Mails lesen")
    follow(page, "rechnung")
    pdf = page.request.get(page.get_by_role("link", name=".pdf").get_attribute("href")).body()
    first_page = " ".join(PdfReader(io.BytesIO(pdf)).pages[0].extract_text().split())
    # 2,600 kWh × 27.30 ct + 138.00 = 847.80, and 161.08 VAT, less 11 instalments of 89.00.
    assert "1.008,88 €" in first_page
    assert "979,00 €" in first_page
    assert "29,88 €" in first_page


def test_an_identifier_is_checked_while_it_is_typed(open_phone):
    page = open_phone()
    page.goto("/")
    verdict = page.locator(".verdict")
    page.get_by_label("Postleitzahl").press_sequentially("99999")
    expect(verdict).to_contain_text("99999")
    fill(page, postcode="00200")
    expect(verdict).to_have_text("Wir liefern nach Beispielhausen.")


def test_a_password_can_be_shown_while_it_is_typed(open_phone):
    page = open_phone()
    page.goto("/konto/anmelden/")
    page.get_by_label("Passwort anzeigen").press("Space")
    assert page.locator("[name=password]").get_attribute("type") == "text"
