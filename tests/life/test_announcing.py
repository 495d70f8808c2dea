from datetime import date

import pytest

from portal.contracts.models import Change, Declaration, Notice
from portal.demo import people
from portal.documents.models import Document, Mail
from portal.journeys.changes import binding
from portal.journeys.ending import declarations
from portal.staff.changes import preview, totals
from portal.staff.frame.cells import page_of, url_of
from portal.staff.frame.roles import Role
from tests import world
from tests.life.days import MONDAY, announce, cancel, contract_of, page_of_holder, where_done
from tests.staff import desk
from tests.web.visitor import Visitor

AUGUST = date(2025, 8, 1)


@pytest.fixture
def pricing():
    return desk.clerk(Role.TARIFFS)


def rise(supply):
    return world.price_rise(supply.contract.tariff_on(MONDAY), AUGUST)


def transfer(supply):
    return Change.objects.create(
        kind="transfer",
        tariff=supply.contract.tariff_on(MONDAY),
        new_supplier="Nachbarwerk",
        wished_date=AUGUST,
        reason="Wir geben das Gebiet ab.",
    )


@pytest.mark.long
def test_the_preview_pages_through_who_is_affected_and_who_is_not(supply, pricing, monkeypatch):
    monkeypatch.setattr(preview, "PAGE_SIZE", 1)
    leaver = world.supply_since(person=people.NEWCOMER)
    cancel(leaver.contract.number, name="Max Mustermann", wished_date="2025-07-10")
    change = world.price_rise(supply.contract.tariff_on(MONDAY), date(2025, 7, 1))
    # Six weeks' notice miss 1 July. 2,900 kWh × 2 ct are 69.02 with VAT.
    first = desk.words(pricing.get(page_of(change)))
    assert "1 bis 1 von 2" in first and "01.08.2025" in first and "69,02 €" in first
    for query in ({"seite": 2}, {"suche": leaver.contract.number}):
        assert "10.07.2025" in desk.words(pricing.get(page_of(change), query))
    counted = desk.words(pricing.get(url_of(change, "release", change.pk)))
    assert "01.08.2025 1" in counted and "10.07.2025" in counted
    assert "Unterschied 69,02 €" in counted and "Schätzung" not in counted


@pytest.mark.long
def test_the_total_of_a_large_tariff_is_projected_and_says_so(supply, pricing, monkeypatch):
    monkeypatch.setattr(totals, "MOST_PRICED", 1)
    world.supply_since(person=people.NEWCOMER)
    change = rise(supply)
    shown = desk.words(pricing.get(url_of(change, "release", change.pk)))
    assert "Unterschied 138,04 €" in shown and "1 von 2 Verträgen" in shown  # 2 × 69.02


def test_the_sample_letter_leaves_nothing_behind(supply, pricing):
    change, before = rise(supply), (Document.objects.count(), Mail.objects.count())
    assert pricing.get(url_of(change, "sample_letter", change.pk))["Content-Type"].endswith("pdf")
    assert (Document.objects.count(), Mail.objects.count()) == before
    assert not Notice.objects.exists()


@pytest.mark.long
def test_a_released_change_is_locked_and_binds_once_staff_have_printed_it(
    supply, pricing, service, background_inline
):
    change = rise(supply)
    desk.do(pricing, change, "release")
    assert pricing.post(page_of(change), {}).status_code == 403
    desk.do(pricing, change, "write_now")
    assert change.notices.get().status == "written"
    desk.confirm(service, service.get(where_done("print")))
    assert change.notices.get().status == "binding" and not world.work("print")
    page = page_of_holder(supply)
    assert "1.195,36 € statt 1.126,34 €" in page.text
    assert page.follow("Unser Schreiben").response["Content-Type"] == "application/pdf"


@pytest.mark.long
def test_an_exempt_contract_gets_its_prices_and_its_instalment_back(supply, service):
    notice = announce(rise(supply))
    assert dict(world.instalments_of(supply))[AUGUST] == 109
    desk.do(service, notice, "exempt", cause="Wechsel nachgewiesen")
    assert dict(world.instalments_of(supply))[AUGUST] == 103
    assert contract_of(supply).price_bindings.count() == 1
    assert "Wechsel nachgewiesen" in desk.words(service.get(page_of(notice)))


@pytest.mark.long
def test_undoing_a_cancellation_does_not_revive_a_change_that_staff_set_aside(supply):
    notice = announce(rise(supply))
    binding.exempt(notice, cause="Kulanz", today=MONDAY)
    cancel(supply.contract.number)
    declarations.undo(Declaration.objects.get(), by=None, today=MONDAY)
    assert Notice.objects.get().status == "dropped"


@pytest.mark.long
def test_a_customer_whose_consent_is_needed_can_stop_a_transfer(supply):
    notice = announce(transfer(supply))
    assert contract_of(supply).end_date is not None
    stranger = Visitor(world.supply_since(person=people.JANE).contract.customer.user)
    assert stranger.open(f"/widerspruch/{notice.pk}/").response.status_code == 404
    page_of_holder(supply).follow("widersprechen").press("Jetzt widersprechen")
    assert contract_of(supply).end_date is None
    assert "bleibt bei uns" in world.last_mail(people.ERIKA.email).subject


@pytest.mark.long
def test_a_transfer_that_needs_no_consent_offers_no_objection():
    supply = world.supply_since(person=people.ERIKAS_HEAT_PUMP)
    notice = announce(transfer(supply))
    page = page_of_holder(supply)
    assert "Nachbarwerk" in page.text and "widersprechen" not in page.text
    assert "keine Übertragung" in page.open(f"/widerspruch/{notice.pk}/").text


@pytest.mark.long
def test_only_released_changes_of_terms_that_say_so_are_published(supply):
    published = rise(world.supply_since(person=people.JANE))
    announce(rise(supply))
    assert "keine Preisänderung" in Visitor().open("/preisaenderungen/").text
    assert Visitor().open(f"/preisaenderungen/{published.pk}.pdf").response.status_code == 404
    announce(published)
    page = Visitor().open("/").follow("Preisänderungen")
    assert page.text.count("frühestens ab dem 01.08.2025") == 1
    assert page.follow("Preisblatt").response["Content-Type"] == "application/pdf"
