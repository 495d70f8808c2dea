from datetime import date

import pytest

from portal.contracts.models import Declaration
from portal.demo import people, story
from portal.journeys.ending import floods
from tests import world
from tests.life.days import MONDAY, cancel, contract_of, page_of_holder
from tests.web.visitor import Visitor


@pytest.mark.parametrize("language", ["de", "en"])
def test_both_buttons_stand_in_german_on_any_page_and_lead_straight_to_their_form(language):
    visitor = Visitor()
    visitor.client.cookies["django_language"] = language
    for url in ("/", "/konto/anmelden/", "/nirgends/", "/z/falsch/"):
        assert "jetzt kündigen" in visitor.open(url).follow("Verträge hier kündigen").text
        assert "Widerruf bestätigen" in visitor.open(url).follow("Vertrag widerrufen").text
    assert visitor.open("/kuendigen/").page.xpath("//main//a") == []


def test_the_receipt_is_the_same_whether_or_not_a_contract_matched(supply):
    number = supply.contract.number
    missed, matched = cancel("V999999").text, cancel(number).text
    assert contract_of(supply).end_date == date(2025, 7, 2)
    seconds = [f"{each.received_at:%M:%S}" for each in Declaration.objects.order_by("pk")]
    assert missed.replace("V999999", number).replace(*seconds) == matched
    assert "02.06.2025, 09:00:" in matched and "„jetzt kündigen“" in matched


@pytest.mark.long
def test_the_receipt_can_be_saved_as_a_pdf():
    page = cancel("V1", name="<b>Müller & Söhne</b>")
    assert "<b>Müller & Söhne</b>" in page.text
    assert page.follow("speichern").response["Content-Type"] == "application/pdf"
    assert "<b>Müller & Söhne</b>" in world.pdf_text(Declaration.objects.get().receipt)


def test_a_double_click_makes_one_declaration_but_going_back_for_another_contract_makes_two():
    visitor = Visitor().open("/kuendigen/")
    form, url = visitor.page, visitor.url
    for number in ("V1", "V1", "V2"):
        visitor.page, visitor.url = form, url
        visitor.press("jetzt kündigen", name="Ida", reference=number, email="ida@example.org")
    assert sorted(Declaration.objects.values_list("reference", flat=True)) == ["V1", "V2"]


def test_a_number_at_the_end_of_a_sentence_still_matches(supply):
    cancel(f"Mein Vertrag ist {supply.contract.number.lower()}.")
    assert contract_of(supply).end_date == date(2025, 7, 2)


def test_a_missing_field_is_named_and_the_rest_is_kept():
    page = cancel("V1", email="")
    assert page.problem("email") and page.value("reference") == "V1"
    assert not Declaration.objects.exists()


@pytest.mark.parametrize("flood", ["from one sender", "about one contract"])
@pytest.mark.long
def test_in_a_flood_a_stranger_waits_for_staff_but_the_logged_in_holder_does_not(
    supply, erika, flood
):
    number = supply.contract.number
    for count in range(5):
        guesser = Visitor()
        if flood == "about one contract":
            guesser.client.defaults["REMOTE_ADDR"] = f"192.0.2.{count}"
        cancel(f"V{count}" if flood == "from one sender" else number, guesser, name="Wer")
    assert "Ihre Kündigung ist bei uns eingegangen" in cancel(number).text
    assert contract_of(supply).end_date is None and len(world.work("declaration")) == 6
    erika.open("/kuendigen/").press("jetzt kündigen")
    assert contract_of(supply).end_date == date(2025, 7, 2)


def test_a_sender_whose_network_address_is_unknown_can_still_cancel(supply):
    visitor = Visitor()
    visitor.client.defaults["REMOTE_ADDR"] = ""
    cancel(supply.contract.number, visitor)
    assert contract_of(supply).end_date == date(2025, 7, 2)


def test_one_ipv6_line_is_one_sender_and_nobody_is_recognised_the_next_day():
    first = floods.origin_of("2001:db8::1", today=MONDAY)
    assert first == floods.origin_of("2001:db8::2", today=MONDAY)
    assert first != floods.origin_of("2001:db8:1::1", today=MONDAY)
    assert first != floods.origin_of("2001:db8::1", today=date(2025, 6, 3))


@pytest.mark.long
def test_a_customer_with_two_contracts_must_choose_unless_they_come_from_one(supply, erika):
    pump = world.supply_since(person=people.ERIKAS_HEAT_PUMP)
    assert erika.open("/kuendigen/").press("jetzt kündigen").problem("own")
    page_of_holder(pump).follow("Verträge hier kündigen").press("jetzt kündigen")
    assert contract_of(supply).end_date is None
    assert "31.12.2025" in page_of_holder(pump).text and contract_of(pump).end_date


@pytest.mark.long
def test_a_login_gives_no_power_over_someone_elses_contract(erika):
    other = world.supply_since(person=people.JANE)
    erika.open("/kuendigen/").press("jetzt kündigen", own=other.contract.number)
    erika.press("jetzt kündigen", own="other", reference=other.contract.number, postcode="00100")
    assert contract_of(other).end_date is None
    for path in ("widerrufen/formular-{}.pdf", "umzug/melden/{}/", "tarifwechsel/{}/"):
        assert erika.open("/" + path.format(other.contract_id)).response.status_code == 404


@pytest.mark.long
def test_a_withdrawal_asks_why_only_once_it_is_recorded():
    supply = story.join(people.ERIKA, date(2025, 7, 1), MONDAY)
    page = page_of_holder(supply)
    assert "bis zum 16.06.2025" in page.text
    assert page.follow("Widerrufsformular").response["Content-Type"] == "application/pdf"
    page = page_of_holder(supply).follow("Vertrag widerrufen")
    assert "Grund" not in page.text
    page.press("Widerruf bestätigen")
    assert contract_of(supply).withdrawn_date == MONDAY
    assert "Grund" not in page.press("Antwort senden", motive="better_offer").text
    assert Declaration.objects.get().motive == "better_offer"
    assert "am 02.06.2025 widerrufen" in page_of_holder(supply).text


@pytest.mark.parametrize(
    ("person", "day"), [(people.ERIKA, date(2025, 5, 16)), (people.BAKERY, MONDAY)]
)
def test_the_contract_page_offers_no_withdrawal_after_the_period_or_to_a_business(person, day):
    supply = story.join(person, date(2025, 7, 1), day)
    text = page_of_holder(supply).text
    assert "Verträge hier kündigen" in text
    assert "Vertrag widerrufen" not in text and "Widerrufsformular" not in text


def test_anyone_gets_the_blank_form():
    page = Visitor().open("/widerrufen/").follow("Widerrufsformular")
    assert page.response["Content-Type"] == "application/pdf"
