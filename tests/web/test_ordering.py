from datetime import date
from decimal import Decimal

import pytest

from portal.contracts.models import Order
from portal.customers.models import Customer
from portal.documents.models import Mail
from portal.supplier.models import LegalText
from portal.tariffs.models import Price, Tariff
from tests.web.visitor import CUSTOMER, DEBIT, SEARCH

BUTTON = "zahlungspflichtig bestellen"
DEVICE_SEARCH = SEARCH + "&use=device&arrangement=joint"
HEAT_PUMP = {
    "meter_number": "1ABC445",
    "device1_kind": "heat_pump",
    "device1_kw": "6,5",
    "device1_commissioned_date": "2025-03-01",
}


@pytest.mark.long
def test_the_fullest_order_arrives_as_it_was_typed(visitor):
    visitor.to_meter_step(
        search="/tarife/?use=heating&postcode=00100&kwh=9000&meter_kind=two_rate&arrangement=joint",
        tariff="Muster Wärme",
        birth_date="1.2.1944",
        partner1="on",
        partner1_first_name="Tom",
        partner1_last_name="Probe",
        partner3_first_name="Not ticked",
    )
    visitor.press(
        "Weiter",
        place="other",
        street="Feldweg 2",
        postcode="00 200",
        city="Beispielhausen",
        meter_number="1 abc 445",
        malo_id="41373 559 241",
        kwh_nt="6.000",
        heating="storage_heater",
        arrangement="separate",
    )
    switch = {"occasion": "switch", "old_supplier": "Altstrom", "cancelling": "us"}
    reading = {"has_reading": "on", "reading": "12.345", "reading_nt": "0"}
    visitor.press("Weiter", wants_early_start="on", **switch, **reading)
    holder = {"name": "Eva Probe", "street": "Ring 1", "postcode": "1010", "city": "Wien"}
    visitor.press(
        "Weiter",
        **DEBIT,
        **{f"holder_{name}": value for name, value in holder.items()},
        has_other_holder="on",
        holder_country="AT",
        delivery="paper",
        email_advertising="on",
        remark="Bitte klingeln",
    )
    for shown in ("Tom Probe", "Feldweg 2", "12.345", "Eva Probe", "Commerzbank", "Altstrom"):
        assert shown in visitor.text
    visitor.press(BUTTON)

    order = Order.objects.get()
    customer, account = order.customer, order.mandate.account
    assert order.number in visitor.text
    assert (order.address, order.malo_id) == ("Feldweg 2, 00200 Beispielhausen", "41373559241")
    assert order.yearly_kwh == {"HT": 3000, "NT": 6000}
    assert order.reading_values == {"HT": 12345, "NT": 0}
    assert (order.heating, order.arrangement) == ("storage_heater", "separate")
    assert (customer.address, customer.email) == (
        "Testweg 4, 00100 Musterstadt",
        "lena@example.org",
    )
    assert (customer.birth_date, customer.gets_paper) == (date(1944, 2, 1), True)
    assert [partner.full_name for partner in customer.partners.all()] == ["Tom Probe"]
    assert (account.iban, account.holder) == ("DE89370400440532013000", "Eva Probe")
    assert account.country == "AT"
    assert {consent.kind for consent in customer.consents.all()} == {
        "early_start",
        "email_advertising",
        "power_of_attorney",
    }


@pytest.mark.long
def test_no_consent_is_ticked_in_advance(visitor):
    ticked = "//input[@type='checkbox'][@checked]"
    assert not visitor.to_start_step().page.xpath(ticked)
    assert not visitor.press("Weiter", occasion="move_in").page.xpath(ticked)


@pytest.mark.long
def test_going_back_keeps_even_what_is_not_valid(visitor):
    visitor.to_payment_step().press("Zurück", way="debit", iban="DE89 37")
    visitor.press("Zurück").press("Zurück", malo_id="413")
    assert visitor.value("email") == CUSTOMER["email"]
    visitor.press("Zurück").press("Muster Natur").press("Weiter")
    assert (visitor.value("malo_id"), visitor.value("meter_number")) == ("413", "1 abc 445")
    visitor.press("Weiter", malo_id="").press("Weiter")
    assert (visitor.value("way"), visitor.value("iban")) == ("debit", "DE89 37")
    assert not visitor.problem("iban")


def test_a_step_cannot_be_skipped(visitor):
    assert visitor.open("/bestellung/pruefen/").path == "/"
    assert visitor.to_meter_step().open("/bestellung/pruefen/").path == "/bestellung/zaehler/"


@pytest.mark.parametrize(
    ("field", "typed"),
    [
        ("email", "lena@"),
        ("birth_date", "31.2.1980"),
        ("birth_date", "1.1.2030"),
        ("postcode", "1"),
    ],
)
def test_a_bad_detail_is_named_beside_its_field_and_nothing_is_lost(visitor, field, typed):
    visitor.to_meter_step(**{field: typed})
    assert visitor.problem(field)
    assert (visitor.value(field), visitor.value("last_name")) == (typed, "Probe")


def test_a_billing_address_elsewhere_needs_the_meters_own(visitor):
    visitor.to_start_step(postcode="10117")
    assert "beliefern wir nicht" in visitor.problem("place")


def test_a_firm_gives_register_data_only_where_the_tariff_asks(visitor):
    search = "/tarife/?use=business&postcode=00100&kwh=9000&meter_kind=two_rate"
    assert visitor.to_meter_step(search, "Muster Natur", company="Probe KG").problem("tax_id")
    visitor.to_meter_step(search, "Muster Gewerbe", company="Probe KG")
    assert visitor.path == "/bestellung/zaehler/"
    assert "100.000" in visitor.press("Weiter", meter_number="1ABC445", kwh="120000").text


@pytest.mark.long
def test_the_earliest_start_is_explained_and_enforced(visitor):
    # Confirmed by 23 December, the 14 days end on Epiphany, a holiday here, and so on 7 January.
    assert "frühestens ab dem 08.01.2027" in visitor.to_start_step().text
    visitor.press("Weiter", occasion="move_in", wished_start_date="2027-01-01")
    assert "08.01.2027" in visitor.problem("wished_start_date")
    assert visitor.press("Weiter", wants_early_start="on").path == "/bestellung/zahlung/"


@pytest.mark.long
def test_a_closed_module_says_why_and_is_refused(visitor):
    visitor.to_meter_step(DEVICE_SEARCH, "Muster Flex").press("Weiter", **HEAT_PUMP)
    assert visitor.page.xpath("//input[@name='module'][@disabled]/@value") == ["2", "1+3"]
    reason = visitor.press("Weiter", occasion="move_in", module="2").problem("module")
    assert "Zähler" in reason
    visitor.press("Weiter", module="").press("Weiter", way="transfer").press(BUTTON)
    order = Order.objects.get()
    assert (order.module, order.devices.get().kw, order.mandate) == ("1", Decimal("6.5"), None)


@pytest.mark.long
def test_a_debit_needs_a_good_iban_and_the_mandate(visitor):
    visitor.to_payment_step().press("Weiter", way="debit", iban="DE89 3704 0044 0532 0130 01")
    assert visitor.problem("iban")
    assert visitor.problem("grants_mandate")


@pytest.mark.long
def test_the_essentials_stand_directly_above_the_button(visitor):
    (form,) = visitor.to_summary().page.xpath("//main//form")
    words = " ".join(form.text_content().split())
    # (26.45 + 2.05 tax) × 1.19 = 33.915, and 120 × 1.19.
    for essential in ("Muster Zuhause", "im Jahr", "im Monat", "33,92 ct/kWh", "142,80", "1 Monat"):
        assert essential in words
    assert words.endswith(BUTTON)
    assert form.find(".//button").text == BUTTON


@pytest.mark.parametrize("title", ["Geschäftsbedingungen", "Widerrufsbelehrung", "Preisblatt"])
@pytest.mark.long
def test_the_papers_can_be_saved_before_ordering(visitor, title):
    assert visitor.to_summary().follow(title).response.getvalue().startswith(b"%PDF")


@pytest.mark.long
def test_a_change_leads_straight_back_to_the_summary(visitor):
    visitor.to_summary().follow("Ändern").press("Weiter", last_name="<b>Müller & Söhne</b>")
    assert visitor.path == "/bestellung/pruefen/"
    assert "Lena <b>Müller & Söhne</b>" in visitor.text


@pytest.mark.long
def test_a_price_that_changed_before_the_click_is_shown_first(visitor):
    visitor.to_summary()
    Price.objects.filter(net=Decimal("26.45")).update(net=Decimal("27.95"))
    assert "noch nichts bestellt" in visitor.press(BUTTON).text
    assert "35,70 ct/kWh" in visitor.text  # (27.95 + 2.05) × 1.19
    assert not Order.objects.exists()
    visitor.press(BUTTON)
    assert Order.objects.exists()


@pytest.mark.long
def test_a_tariff_that_was_withdrawn_meanwhile_is_not_ordered(visitor):
    visitor.to_summary()
    Tariff.objects.update(is_offered=False)
    assert "Muster Zuhause" in visitor.press(BUTTON).page.xpath("string(//*[@role='alert'])")
    assert not Order.objects.exists()


@pytest.mark.parametrize("overlaps", [False, True])
@pytest.mark.long
def test_a_double_click_makes_one_order(visitor, overlaps):
    visitor.to_summary()
    page, url, draft = visitor.page, visitor.url, visitor.client.session["order_draft"]
    visitor.press(BUTTON)
    if overlaps:  # the second request read the session before the first had written it
        session = visitor.client.session
        session["order_draft"] = draft
        session.save()
    visitor.page, visitor.url = page, url
    assert visitor.press(BUTTON).path == "/bestellung/danke/"
    assert (Order.objects.count(), Mail.objects.count()) == (1, 1)


@pytest.mark.long
def test_a_logged_in_customer_finds_their_details_and_stays_one_customer(erika):
    erika.open(SEARCH).press("Muster Natur").press("Weiter").press("Weiter", meter_number="NEU1")
    erika.press("Weiter", occasion="move_in").press("Weiter", way="transfer").press(BUTTON)
    assert Customer.objects.count() == 1
    assert "In Bearbeitung" in erika.follow("Zur Übersicht").text


@pytest.mark.long
def test_the_kind_of_customer_is_asked_only_if_there_is_a_choice(visitor):
    assert "Privatkunde" in visitor.open(SEARCH).press("Muster Natur").text
    assert "Privatkunde" not in visitor.open(SEARCH).press("Muster Zuhause").text
    visitor.order()
    assert Order.objects.get().customer.kind == "private"


@pytest.mark.long
def test_the_way_of_paying_is_not_asked_while_no_mandate_can_be_given(visitor):
    LegalText.objects.filter(kind="mandate").delete()
    assert not visitor.to_payment_step().page.xpath("//input[@name='way']")
    assert "Überweisung" in visitor.text and "Überweisung" in visitor.press("Weiter").text
    visitor.press(BUTTON)
    assert Order.objects.get().mandate is None
