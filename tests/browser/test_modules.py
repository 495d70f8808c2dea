from datetime import date

import pytest
from django.core.management import call_command
from django.urls import reverse
from playwright.sync_api import expect

from portal.billing.models import Bill
from portal.contracts.models import MarketMessage
from portal.demo import figures, logins, people, story
from portal.staff.frame.cells import url_of
from tests import world
from tests.browser.moves import fill, follow, log_in, press
from tests.world import words_in

pytestmark = pytest.mark.long


def test_the_adviser_leads_through_request_and_activation_to_the_changed_bill(open_phone, clock):
    supply = world.supply_since(date(2027, 1, 1), people.ERIKAS_HEAT_PUMP)
    page = open_phone(java_script_enabled=False)
    log_in(page, people.ERIKA.email)
    follow(page, "Wärmepumpe, Wallbox und Smart Meter")
    follow(page, "Welches Modul lohnt sich?")
    expect(page.locator(".card.accent")).to_contain_text("Modul 2")
    follow(page, "Modul 2 beantragen")
    press(page, "Antrag senden")
    expect(page.locator(".badge")).to_have_text("Beantragt")

    logins.create_staff()
    log_in(page, logins.ADMIN)
    page.goto(url_of(MarketMessage, "answer", MarketMessage.objects.get(module="2").pk))
    page.select_option("[name=is_confirmed]", "yes")
    fill(page, confirmed_date="2027-07-01")
    press(page, "Vorschau")
    press(page, "Antwort")

    for day, state in ((date(2027, 6, 30), 12_500), (date(2027, 12, 31), 14_200)):
        world.read(supply, day, ET=state)
    world.pay_all_due(supply, date(2027, 12, 31))
    clock.move_to(story.at_nine(date(2028, 1, 10)))
    figures.bring_up_to(date(2028, 1, 10))
    call_command("billing_run")

    log_in(page, people.ERIKA.email)
    follow(page, "Wärmepumpe, Wallbox und Smart Meter")
    expect(page.locator(".badge")).to_have_text("Gilt ab 01.07.2027")
    pdf = page.request.get(reverse("document", args=[Bill.objects.get().invoice.document.key]))
    text = words_in(pdf.body())
    # 1,700 kWh × 2.21 ct, and 181 days of the reduction of 108.70
    assert "Modul 2 01.07.2027–31.12.2027 1.700 kWh 2,21 ct/kWh 37,57 €" in text
    assert "53,90 €" in text
