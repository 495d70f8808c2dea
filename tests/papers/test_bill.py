import re
from dataclasses import replace
from datetime import date
from decimal import Decimal

import pytest

from portal.billing import correction, drafting, issuing, run
from portal.billing.issuing import BillingContext
from portal.contracts.models import Supply
from portal.demo import people
from portal.documents.models import Document, Mail
from portal.ledger.arrangements import Arrangement, Way
from portal.ledger.papers import payment
from portal.metering.models import Reading
from portal.rules import bill as calculator
from portal.rules.messages import Message, Refusal
from portal.supplier.models import ComparisonGroup, FuelMix, LegalText
from tests.world import fresh, pay_all_due, pdf_text, read, supply_since

START, END, BILLED = date(2026, 1, 1), date(2026, 12, 31), date(2027, 1, 8)

# Erika uses 3,000 kWh: 120.00 + 793.50 + 61.50 = 975.00 net, and 185.25 VAT.
ITEMS = {
    "supplier": ("Stadtwerke Musterstadt GmbH Am Beispielwerk 1, 00100 Musterstadt",) * 2,
    "register": ("Amtsgericht Musterstadt, HRB 0000",) * 2,
    "email": ("service@stadtwerke-musterstadt.example",) * 2,
    "hotline": ("030 23125 000",) * 2,
    "VAT ID": ("DE123456788",) * 2,
    "customer": ("Erika Mustermann Musterweg 1 00100 Musterstadt",) * 2,
    "number": ("R2027-000001",) * 2,
    "supply point": (people.malo_id(1),) * 2,
    "grid operator": (r"Netze Musterstadt GmbH, \D+ 9900000000011",) * 2,
    "meter operator": (r"Messdienst Muster GmbH, \D+ 9900000000035",) * 2,
    "tariff": (
        "Muster Zuhause, Sondervertrag außerhalb der Grundversorgung",
        "Muster Zuhause, a special contract outside basic supply",
    ),
    "due date": (r"Zu zahlen bis 22\.01\.2027", r"To pay by 22\D"),
    "current price": ("28,50 33,92 ct/kWh", r"28\.50 33\.92 ct/kWh"),
    "next end": (r"Kündigungstermin 08\.02\.2027", r"Next possible end 0?8\D"),
    "later end": ("sonst entsprechend später", "Later notice gives a later end"),
    "tax in the price": ("netto einschließlich Stromsteuer", "prices include electricity tax"),
    "notice": ("1 Monat, jederzeit kündbar", "1 month, at any time"),
    "opening state": (r"31\.12\.2025 \D+ 10\.000", "2025 From the grid or meter operator 10,000"),
    "closing state": (r"31\.12\.2026 \D+ 13\.000 3\.000 kWh", "2026 Read by the customer 13,000"),
    "year before": (r"Zeitraum des Vorjahres.* 2\.800 kWh", "a year earlier.* 2,800 kWh"),
    "peers": (r"2 Personen 2\.500 kWh", "2 people 2,500 kWh"),
    "arbitration": ("Schlichtungsstelle Energie.{0,20}Friedrichstraße 133, 10117 Berlin",) * 2,
    "regulator": ("Bundesnetzagentur, Verbraucherservice Energie, Postfach 8001",) * 2,
    "energy advice": (r"www\.dena\.de.*bfee",) * 2,
    "switching": ("Vertrauenszeichen nach § 41c", "trust mark under §41c"),
    "electricity tax": (
        r"Stromsteuer \S+ 3\.000 kWh 2,05 ct/kWh 61,50 €",
        r"Electricity tax .{20,25} 3,000 kWh 2\.05 ct/kWh 61\.50 €",
    ),
    "concession fee": (r"1,59 ct/kWh 47,70 €", r"1\.59 ct/kWh 47\.70 €"),
    "KWKG levy": (r"0,446 ct/kWh 13,38 €", r"0\.446 ct/kWh 13\.38 €"),
    "offshore levy": (r"0,941 ct/kWh 28,23 €", r"0\.941 ct/kWh 28\.23 €"),
    "special grid use": (r"1,559 ct/kWh 46,77 €", r"1\.559 ct/kWh 46\.77 €"),
    "grid charges": (r"5,53 ct/kWh 165,90 €", r"5\.53 ct/kWh 165\.90 €"),
    "metering": ("9,50 €/Jahr 9,50 €", r"9\.50 €/year 9\.50 €"),
    "subsidy": (r"6,5 Milliarden.*/netzentgelte", r"6\.5 billion.*/netzentgelte"),
    "VAT": (r"19 % 975,00 € 185,25 € 1\.160,25 €", r"19 % 975\.00 € 185\.25 € 1,160\.25 €"),
    "VAT prepaid": (
        r"gezahlten Abschläge, Umsatzsteuer 19 % -\S+ € -\S+ € -\S+ €",
        r"you have paid, VAT 19 % -\S+ € -\S+ € -\S+ €",
    ),
    "new plan": (r"Ihr Abschlag ab 01\.02\.2027.*01\.12\.2027", "instalment from.*1 Dec 2027"),
    "pre-notification": ("M00000001.{0,30}DE98ZZZ09999999999",) * 2,
    "default": ("30 Tage.*§ 286", "30 days.*§286"),
    "fuel mix": ("20,4 24,0 22,8", r"Coal 20\.4 24\.0 22\.8"),
    "emissions": ("in g/kWh 270 318 298",) * 2,
    "waste": ("Radioaktiver Abfall", "Radioactive waste"),
    "guarantees of origin": ("Norwegen 70 %", "Norway 70%"),
    "glossary": ("Konzessionsabgabe: Geht", "Concession fee: Goes"),
}


def a_year(*, start=START, end=END, closing=13_000, **changes):
    supply = supply_since(start, replace(people.ERIKA, **changes))
    pay_all_due(supply, end)
    if closing:
        read(supply, end, source=Reading.Source.CUSTOMER, ET=closing)
    return supply


def billed(supply, day=BILLED):
    return issuing.document_of(run.release(supply, BillingContext.on(day)))


@pytest.mark.parametrize(("index", "language"), list(enumerate(["de", "en"])))
@pytest.mark.long
def test_a_bill_shows_every_item_that_the_law_requires(supplier, index, language):
    supply = a_year(language=language)
    Supply.objects.update(earlier_kwh=2800)
    text = pdf_text(billed(supply))
    assert [name for name, item in ITEMS.items() if not re.search(item[index], text)] == []
    assert not re.search("ist geschätzt|is estimated", text)


@pytest.mark.long
def test_an_estimate_names_its_reason_and_factors_and_marks_the_next_opening_state(supplier):
    supply = a_year(start=date(2025, 1, 1), end=date(2025, 12, 31), closing=None)
    text = pdf_text(billed(supply, date(2026, 2, 2)))
    assert "Für den 31.12.2025 oder später lag uns kein verwendbarer" in text
    assert "2.900 kWh geschätzt: 2.900 kWh im Jahr × Jahresanteil 1,0000" in text
    assert "Milliarden" not in text

    read(supply, END, ET=16_000)
    content = billed(supply).content
    assert content["meters"][0]["opening"]["source"] == "estimated"
    assert content["year_before"]["difference"] == 3100 - 2900


@pytest.mark.long
def test_a_final_bill_compares_with_the_same_months_and_plans_no_instalments(supplier):
    supply, last = supply_since(START), date(2026, 3, 31)
    Supply.objects.update(last_date=last, period_last_date=last, earlier_kwh=10_002)
    read(supply, last, ET=10_800)
    document = billed(supply, date(2026, 4, 8))
    # January to March weigh 277.6 of 1,000.2.
    assert document.content["year_before"]["kwh"] == 2776
    assert "Ihre Abschlussrechnung" in pdf_text(document)
    assert "Ihr Abschlag ab" not in pdf_text(document)


@pytest.mark.long
def test_a_correction_names_the_bill_it_replaces_and_the_reversal_negates_it(supplier):
    supply = a_year()
    billed(supply)
    (bill,) = correction.correct(
        supply, since=START, reason=Message("Nothing to pay"), occasion=BillingContext.on(BILLED)
    )
    assert "ersetzt die Rechnung R2027-000001" in pdf_text(issuing.document_of(bill))
    reversal = pdf_text(Document.objects.get(template="bills/reversal.html"))
    assert "Stornorechnung zur Rechnung R2027-000001" in reversal
    assert "-975,00 € -185,25 € -1.160,25 €" in reversal


@pytest.mark.long
def test_someone_who_transfers_is_told_the_account_and_reference_in_bill_and_mail(supplier):
    supply = a_year(pays_by_debit=False, closing=13_500)
    text, mail = pdf_text(billed(supply)), Mail.objects.last().text
    for words in ("DE52 0000 0000 0012 3456 78", f"R2027-000001 {supply.contract.number}"):
        assert words in text
        assert words in mail
    assert f"Empfänger {supplier.name}" in text
    assert f"Empfänger: {supplier.name}" in mail
    assert "Vorabankündigung" not in text


@pytest.mark.long
def test_a_quarter_hour_bill_says_how_it_was_measured(supplier):
    supply, context = fresh(a_year()), BillingContext.on(BILLED)
    draft = drafting.draft(supply, supply.open_period, catalog=context.catalog)
    intervals = {"start": "2026-01-01T00:00+01:00", "kwh": ["0.1"] * 35_040}
    case = draft.case | {"readings": [], "intervals": intervals}
    bill = issuing.issue(replace(draft, case=case, result=calculator.calculate(case)), context)
    assert re.search(r"jede Viertelstunde.*3\.504 kWh", pdf_text(issuing.document_of(bill)))


def test_every_way_of_settling_has_words_of_its_own():
    facts = {"amount": Decimal(1), "date": BILLED, "set_off": Decimal(0)}
    facts |= {"plan_amount": Decimal(1), "plan_monthly": Decimal(1)}
    steps = {str(payment.next_step(Arrangement(way=way, **facts))) for way in Way}
    assert len(steps - {"None"}) == len(Way)


@pytest.mark.parametrize(
    ("rows", "cause"),
    [
        (FuelMix.objects.filter(scope="germany"), "fuel mix of 2025"),
        (FuelMix.objects.filter(year=2025), "fuel mix of 2025"),
        (LegalText.objects.filter(kind="bill_information"), "No legal text"),
        (ComparisonGroup.objects.filter(use="household"), "comparison group"),
    ],
    ids=["average", "stale mix", "legal text", "groups"],
)
@pytest.mark.long
def test_a_bill_is_refused_without_a_mandatory_item(supplier, rows, cause):
    supply = a_year()
    rows.delete()
    with pytest.raises(Refusal, match=cause):
        billed(supply)
