"""What a bill compares its consumption with, and which term it names."""

from dataclasses import replace
from datetime import date
from decimal import Decimal
from importlib import import_module

import pytest
from django.apps import apps

from portal.billing import run
from portal.billing.issuing import BillingContext
from portal.contracts import wording
from portal.contracts.models import Supply
from portal.demo import figures, old_contracts, people, story, terms
from portal.imports import takeover
from portal.journeys.supplies import closing
from portal.journeys.switching import tariff_change
from portal.rules.periods import DAY, Period
from portal.rules.terms import Agreement
from portal.supplier.models import GridArea
from portal.tariffs.models import Tariff
from tests.web.visitor import Visitor
from tests.world import billed_year, fresh, pdf_text, read, supply_since

END_2025, END_2026 = date(2025, 12, 31), date(2026, 12, 31)


def billed(supply, day, state):
    """The bill through that day. Without a state it is estimated."""
    if state:
        read(supply, day, ET=state)
    return run.release(supply, BillingContext.on(day + 8 * DAY))


def year_before(bill):
    return bill.invoice.document.content["year_before"]


def page_of(bill):
    return Visitor(bill.supply.contract.customer.user).open(f"/rechnung/{bill.pk}/").text


def taken_over(person, earlier_kwh):
    old = old_contracts.of(
        person,
        Period.year_from(date(2026, 1, 1)),
        {"ET": Decimal(10_000)},
        tariff=Tariff.objects.get(slug=person.tariff),
        area=GridArea.objects.first(),
    )
    return takeover.take_over(replace(old, earlier_kwh=earlier_kwh), today=date(2026, 1, 5))


def test_the_upgrade_forgets_imported_estimates_and_keeps_what_staff_entered(supply):
    imported, corrected = taken_over(people.JANE, 1800), taken_over(people.NEWCOMER, 2500)
    imported.expected_kwh, corrected.earlier_kwh, supply.earlier_kwh = 1900, 2430, 2900
    for each in (imported, corrected, supply):
        each.save()
    migration = import_module("portal.billing.migrations.0003_imported_estimates")
    migration.forget_imported_estimates(apps, None)
    assert [fresh(each).earlier_kwh for each in (imported, corrected, supply)] == [None, 2430, 2900]


@pytest.mark.long
def test_a_part_of_a_year_is_compared_per_day(supplier):
    supply = supply_since(date(2025, 7, 1))
    billed(supply, END_2025, 11_472)
    bill = billed(supply, END_2026, 14_757)
    # 1,472 kWh in 184 days, and 3,285 kWh in 365
    assert [row["value"] for row in year_before(bill)["rows"]] == [8, 9]
    text = pdf_text(bill.invoice.document)
    assert "pro Tag: damals 1.472 kWh in 184 Tagen, jetzt 3.285 kWh in 365 Tagen" in text
    assert "mehr als" not in text.partition("Seite 1")[0]
    page = page_of(bill)
    assert "9 kWh pro Tag, damals 8 kWh pro Tag" in page and "hochgerechnet" in page
    assert "in derselben Zeit des Vorjahres" not in page


@pytest.mark.long
def test_a_figure_cut_from_a_longer_bill_is_called_a_projection(supply):
    billed_year(supply)
    closing.end_contract(fresh(supply).contract, date(2026, 3, 31), today=date(2026, 2, 2))
    bill = billed(supply, date(2026, 3, 31), 13_800)
    # January to March weigh 277.6 of 1,000.2, so 805 of 2,900 kWh.
    text = pdf_text(bill.invoice.document)
    assert "95 kWh mehr als im Vorjahr. Der Vorjahreswert ist hochgerechnet." in text
    assert "hochgerechnet, 805 kWh" in page_of(bill)


@pytest.mark.long
def test_an_estimated_year_is_called_estimated(supply):
    billed(supply, END_2025, None)
    bill = billed(supply, END_2026, 16_000)
    for text in (pdf_text(bill.invoice.document), page_of(bill)):
        assert "Der Vorjahreswert war geschätzt." in text


@pytest.mark.long
def test_last_years_consumption_carries_on_across_a_change_of_tariff(supply):
    billed_year(supply)
    successor = tariff_change.change(
        fresh(supply).contract,
        Tariff.objects.get(slug="natur"),
        now=story.at_nine(date(2026, 5, 5)),
    )
    billed(supply, date(2026, 5, 31), 14_400)
    new = successor.supplies.get()
    Supply.objects.filter(pk=new.pk).update(period_last_date=END_2026)
    assert year_before(billed(new, END_2026, 16_000))["is_whole"]
    figures.bring_up_to(date(2028, 1, 8))
    bill = billed(new, date(2027, 12, 31), 19_300)
    assert (year_before(bill)["kwh"], year_before(bill)["difference"]) == (1500 + 1600, 200)
    assert "3.300 kWh statt 3.100 kWh in derselben Zeit des Vorjahres" in page_of(bill)


@pytest.mark.long
def test_another_tenants_consumption_is_never_shown(supply):
    closing.end_contract(fresh(supply).contract, END_2025, today=date(2025, 11, 3))
    tenant = replace(people.ERIKA, first_name="Nora", last_name="Neu")
    new = story.join(tenant, date(2026, 1, 1), date(2025, 12, 1))
    billed(supply, END_2025, 12_900)
    bill = billed(new, END_2026, 15_900)
    assert new.point == supply.point and year_before(bill)["period"] is None
    assert "Vorjahr" not in page_of(bill)


@pytest.mark.parametrize(
    ("rules", "day", "words"),
    [
        (terms.business(END_2025), END_2025, "Until 2025-12-31, then renewed"),
        (terms.business(END_2025), date(2027, 1, 8), "Until 2027-12-31, then renewed"),
        (terms.special(), END_2025, "At least until 2025-12-31, then open-ended"),
        (terms.special(), END_2025 + DAY, "Open-ended. The minimum term ended on 2025-12-31"),
    ],
)
def test_the_term_is_the_one_that_runs_on_the_day(rules, day, words):
    agreement = Agreement(
        terms=rules,
        concluded_date=date(2024, 12, 2),
        start_date=date(2025, 1, 1),
        first_term_end_date=END_2025,
        is_consumer=False,
        is_household=False,
        state="BW",
    )
    assert str(wording.term(agreement, on=day)).startswith(words)


@pytest.mark.long
@pytest.mark.parametrize(("ends", "term_end"), [(False, "31.12.2026"), (True, "31.12.2025")])
def test_a_bill_shows_the_renewed_term_unless_the_contract_has_ended(supplier, ends, term_end):
    supply = supply_since(date(2024, 12, 1), people.BAKERY)  # its first term runs through 2025
    read(supply, date(2024, 12, 31), HT=11_000, NT=10_700)
    billed(supply, date(2024, 12, 31), None)
    if ends:
        closing.end_contract(fresh(supply).contract, END_2025, today=date(2025, 11, 3))
    read(supply, END_2025, HT=25_000, NT=19_700)
    content = billed(supply, END_2025, None).invoice.document.content
    assert term_end in content["term"]["key_terms"][0][1]
