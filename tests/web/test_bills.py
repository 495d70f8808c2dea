from datetime import date
from decimal import Decimal

import pytest

from portal.billing import correction, issuing
from portal.billing.issuing import BillingContext
from portal.demo import people
from portal.documents.models import Mail
from portal.metering.models import Reading
from portal.rules.bill import calculate
from portal.rules.messages import Message
from portal.web.bills import explanations
from tests.rules.bill.worked_cases import BILLED, worked
from tests.web.visitor import Visitor
from tests.world import bill_on, billed_year, pay_all_due, pdf_text, read, supply_since

END, BILLING_DAY = date(2025, 12, 31), date(2026, 1, 8)


def test_each_kind_of_line_has_words_of_its_own():
    results = [calculate(worked(name)) for name in BILLED]
    lines = [line for each in results for line in (*each.lines, *each.included)]
    meanings = {(line.kind, str(explanations.explain(line, {}).meaning)) for line in lines}
    assert len(meanings) == len({meaning for _kind, meaning in meanings})


@pytest.fixture
def bill(supply):
    pay_all_due(supply, END)
    read(supply, END, ET=13_000)
    return bill_on(BILLING_DAY, supply)


def test_the_page_explains_each_line_and_is_reached_from_everywhere(erika, supply, bill):
    path = f"/rechnung/{bill.pk}/"
    assert path in Mail.objects.latest("pk").text
    assert erika.open("/postfach/").follow(str(bill)).path == path
    for start in ("/uebersicht/", f"/vertrag/{supply.contract_id}/"):
        assert erika.open(start).follow("einfach erklärt").follow(str(bill)).path == path
    assert (
        "61,50 € 3.000 kWh × 2,05 ct Eine Steuer des Bundes auf jede Kilowattstunde." in erika.text
    )
    assert "Vorjahr" not in erika.text
    assert issuing.document_of(bill).inbox_item.read_at is not None


def test_the_second_bill_says_why_it_costs_more(erika, supply, bill):
    pay_all_due(supply, date(2026, 12, 31))
    read(supply, date(2026, 12, 31), ET=16_200)
    second = bill_on(date(2027, 1, 8), supply)
    erika.open(f"/rechnung/{second.pk}/")
    assert "3.200 kWh statt 3.000 kWh in derselben Zeit des Vorjahres" in erika.text
    shown = erika.page.xpath("//section[contains(h2, 'Vorjahr')]//dd/text()")
    first, *steps, last = (Decimal(text[:-2].replace(".", "").replace(",", ".")) for text in shown)
    assert (first, first + sum(steps), last) == (bill.invoice.gross, *[second.invoice.gross] * 2)


def test_a_reversed_bill_asks_for_nothing_and_leads_to_its_correction(erika, supply, bill):
    context = BillingContext.on(BILLING_DAY)
    correction.correct(supply, since=END, reason=Message("Reversal"), occasion=context)
    assert erika.open("/postfach/").text.count("Gilt nicht mehr") == 1
    assert "Diese Rechnung gilt nicht mehr" in erika.open(f"/rechnung/{bill.pk}/").text
    assert not erika.page.find_class("amount")
    assert f"ersetzt die Rechnung {bill}" in erika.follow("Zur korrigierten Rechnung").text


@pytest.mark.long
def test_someone_elses_bill_is_not_found(supply, bill):
    jane = Visitor(supply_since(person=people.JANE).contract.customer.user)
    for path in (f"/rechnung/{bill.pk}/", f"/rechnung/vertrag/{supply.contract_id}/"):
        assert jane.open(path).response.status_code == 404
        assert Visitor().open(path).path == "/konto/anmelden/"


@pytest.mark.long
def test_a_reading_from_a_few_days_early_is_given_as_the_reason_without_blame(erika, supply):
    pay_all_due(supply, END)
    read(supply, date(2025, 12, 27), source=Reading.Source.CUSTOMER, ET=13_000)
    bill = bill_on(date(2026, 2, 2), supply)
    page, mail = erika.open(f"/rechnung/{bill.pk}/").text, Mail.objects.latest("pk").text
    for text in (page, " ".join(mail.split()), pdf_text(issuing.document_of(bill))):
        assert "Nur die Zeit nach dem 27.12.2025 ist geschätzt" in text
        assert "kein verwendbarer" not in text
        assert "Bitte teilen Sie uns Ihren Zählerstand" not in text


def test_a_german_bill_is_explained_in_english_to_a_reader_who_asks_for_that(supplier):
    supply = supply_since()
    bill = billed_year(supply)

    page = Visitor(supply.contract.customer.user).open(f"/rechnung/{bill.pk}/").press("English")

    for words in ("To pay by 22 Jan 2026", "We will debit", "Standing charge", "Electricity tax"):
        assert words in page.text
    assert "Grundpreis" not in page.text and "Messstellenbetreiber" not in page.text
