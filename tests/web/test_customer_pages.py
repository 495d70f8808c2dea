from dataclasses import replace
from datetime import date

import pytest
from django.db import connection
from django.test.utils import CaptureQueriesContext

from portal.customers import inbox
from portal.demo import people, story
from portal.documents.notes import Note
from portal.journeys.ordering import deciding
from tests.web.visitor import Visitor
from tests.world import NOW, TODAY, pay_all_due, read, supply_since


def write(supply, subject):
    note = Note(subject=subject, paragraphs=[])
    return inbox.write(supply.contract.customer, note, reference="", today=TODAY)


def addresses(supply):
    return [
        f"/zaehler/{supply.pk}/",
        f"/zaehler/{supply.pk}/melden/",
        f"/vertrag/{supply.contract_id}/",
        f"/vertrag/{supply.contract_id}/bedingungen.pdf",
        f"/postfach/{supply.contract.customer.inbox.first().document.key}/",
    ]


@pytest.mark.long
def test_the_overview_says_what_is_paid_next_and_what_to_do(supplier, clock):
    supply = supply_since(date(2026, 1, 1), replace(people.ERIKA, pays_by_debit=False))
    erika = Visitor(supply.contract.customer.user).open("/uebersicht/")
    # (2,900 × 0.2850 + 120) × 1.19 = 1,126.34 a year, in instalments that nobody has paid.
    assert "1.133,00 € sind noch offen" in erika.text
    assert "Bitte lesen Sie" not in erika.text
    clock.move_to(story.at_nine(date(2026, 12, 31)))
    assert "zum 31.12.2026" in erika.open("/uebersicht/").text
    read(supply, date(2026, 12, 31), ET=12_800)
    assert "Bitte lesen Sie" not in erika.open("/uebersicht/").text


@pytest.mark.long
def test_one_login_sees_all_its_contracts_and_the_sum_that_is_due_next(supplier):
    first = supply_since(date(2026, 11, 1), people.JANE)
    shop = people.Person(
        serial=9, first_name="Jane", last_name="Sample", company="Laden", tariff="natur", kwh=1800
    )
    second = supply_since(date(2026, 11, 1), shop)
    jane = Visitor(first.contract.customer.user)
    assert "buchen in Kürze ab" in jane.open("/uebersicht/").text  # not yet collected
    for supply in (first, second):
        pay_all_due(supply, TODAY)
    text = jane.open("/uebersicht/").text
    # Each: (1,800 × 0.2730 + 138) × 1.19 ÷ 11 = 68.09, rounded up.
    assert "Nächste Zahlung 138,00 € fällig am 01.01.2027" in text
    assert "Laden" in text and "Abschlag 69,00 €" in text


def test_the_overview_leads_to_what_people_come_for(erika):
    for *links, heading in (
        ("Bankverbindung", "Bankverbindung ändern", "dass Sie es sind"),
        ("Umzug melden", "Ihre bisherige Wohnung"),
        ("Ihre Anliegen", "Schreiben Sie uns", "Worum geht es?"),
        ("und Preise", "Verbrauchshistorie", "Als PDF herunterladen"),
    ):
        erika.open("/uebersicht/")
        for words in links:
            erika.follow(words)
        assert heading in erika.text


def test_a_declined_order_shows_its_reason(erika):
    order = story.order(people.ERIKAS_HEAT_PUMP, TODAY)
    deciding.decline(order, reason="Der Zähler ist unbekannt.", by=None, now=NOW)
    assert "Der Zähler ist unbekannt." in erika.open("/uebersicht/").text


def test_the_contract_page_has_prices_fees_mandate_and_the_next_end(erika, supply):
    text = erika.open("/uebersicht/").follow("und Preise").text
    assert "33,92 ct/kWh" in text
    assert "Vertragsende ist der 20.01.2027" in text  # a month from today, §309 Nr. 9 BGB
    assert "6,50 €" in text
    assert "63,07 €" in text  # 53.00 with VAT
    assert supply.contract.mandate.reference in text
    assert supply.contract.mandate.account.iban not in text.replace(" ", "")


@pytest.mark.long
def test_someone_who_transfers_is_told_where_to(supplier):
    supply = supply_since(date(2026, 11, 1), people.OTTO)
    otto = Visitor(supply.contract.customer.user).open("/uebersicht/").follow("Bitte überweisen")
    assert "DE52 0000 0000 0012 3456 78" in otto.text


def test_the_inbox_is_paged_and_opening_a_document_marks_it_read(erika, supply):
    for number in range(21):
        write(supply, f"Brief Nr. {number}.")
    assert erika.open("/postfach/").text.count("Ungelesen") == 20
    assert erika.follow("Brief Nr. 20.").response.getvalue().startswith(b"%PDF")
    assert erika.open("/postfach/").text.count("Ungelesen") == 19
    assert "Brief Nr. 0." in erika.follow("Ältere").text
    assert erika.open("/postfach/?seite=x").response.status_code == 200


@pytest.mark.long
def test_someone_elses_object_is_not_found_and_a_stranger_must_log_in(erika, supply):
    other = Visitor(supply_since(person=people.NEWCOMER).contract.customer.user)
    for url in addresses(supply):
        assert erika.open(url).response.status_code == 200
        assert other.open(url).response.status_code == 404
        assert Visitor().open(url).path == "/konto/anmelden/"


@pytest.mark.parametrize(
    "url",
    ["/uebersicht/", "/postfach/", "/konto/", "/zaehler/{0.pk}/", "/vertrag/{0.contract_id}/"],
)
@pytest.mark.long
def test_more_data_takes_no_more_queries(erika, supply, url):
    def count():
        with CaptureQueriesContext(connection) as queries:
            erika.open(url.format(supply))
        return len(queries)

    before = count()
    supply_since(person=people.ERIKAS_HEAT_PUMP)
    for month in range(1, 6):
        read(supply, date(2025, month, 28), ET=10_000 + 250 * month)
        write(supply, "Brief")
    assert count() == before <= 30


def test_a_customer_without_a_device_is_told_why_no_module_is_open(erika, supply):
    page = erika.open(f"/geraete/{supply.pk}/modul/")
    assert page.path == f"/geraete/{supply.pk}/"
    assert "Die Module gelten für Wärmepumpen" in page.text
