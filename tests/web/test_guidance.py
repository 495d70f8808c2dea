"""What the pages tell a customer before they decide, and what they point out unasked."""

from datetime import date

import pytest
from django.urls import reverse

from portal.contracts.models import Move
from portal.demo import story
from portal.journeys.ending import moving
from portal.web.adviser import results
from tests import world
from tests.web.visitor import SEARCH, Visitor


def test_debits_that_we_are_late_with_are_one_sum_without_a_past_date(erika, clock):
    clock.move_to(story.at_nine(date(2025, 2, 10)))  # January's and February's, of 103 € each
    assert "Nächste Zahlung 206,00 € Wir buchen in Kürze ab." in erika.open("/uebersicht/").text


def test_the_overview_asks_for_the_meter_number_that_a_move_lacks(supply, erika):
    address = {"street": "Neuweg 2", "postcode": "00101", "city": "Musterstadt"}
    days = {"received_date": world.TODAY, "move_out_date": date(2027, 1, 31)}
    move = moving.report(Move(contract=supply.contract, **address, **days), today=world.TODAY)
    page = erika.open("/uebersicht/").follow("Zählernummer Ihrer neuen Wohnung")
    assert page.path == reverse("move", args=[move.pk])


def test_a_smart_meters_yearly_cost_stands_above_its_button(supply, erika):
    # The standing charge rises from 120 € to 153 €, with VAT on top.
    assert "39,27 € mehr" in erika.open(reverse("smart_meter_order", args=[supply.pk])).text


def test_each_billing_cycle_shows_what_it_costs_a_year(supply, erika):
    page = erika.open(f"/abrechnung/{supply.pk}/").follow("Abrechnungsturnus")
    # All bills but one cost 8.03 €.
    for words in ("Jährlich Kostenlos", "Vierteljährlich 24,09 €", "Monatlich 88,33 €"):
        assert words in page.text


def test_a_tariff_shows_its_term_before_it_is_chosen(supplier):
    text = Visitor().open(SEARCH).text
    assert text.count("Kündigungsfrist") == text.count(" wählen") > 1


def test_errors_are_listed_in_the_order_of_their_fields(supplier):
    page = Visitor().open("/modulberater/").press("vergleichen", postcode="", device_kwh="")
    listed = page.page.xpath("//*[@role='alert']//a/@href")
    assert listed == [f"#{each}" for each in page.page.xpath("//input[@aria-invalid]/@id")]
    assert len(listed) > 1


def test_a_contracts_page_marks_the_tab_that_leads_to_it(supply, erika):
    page = erika.open(reverse("contract", args=[supply.contract_id])).page
    assert page.xpath("//nav//a[@aria-current='page']/@href") == ["/uebersicht/"]


@pytest.mark.parametrize(
    ("months", "words"),
    [
        ({1, 2, 3, 4, 5, 6, 10, 11, 12}, "Oktober bis Juni"),
        ({1, 2, 3, 7, 8, 9}, "Januar bis März, Juli bis September"),
        (set(range(1, 13)), "Das ganze Jahr"),
    ],
)
def test_the_months_of_a_window_are_named_as_spans(months, words):
    assert results._spans(months) == words
