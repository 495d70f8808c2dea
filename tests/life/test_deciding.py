from datetime import date

import pytest

from portal.contracts.models import Declaration
from portal.demo import lifecycle, people, story
from portal.staff.frame.cells import page_of
from tests import world
from tests.life.days import MONDAY, cancel, contract_of, where_done
from tests.staff import desk


@pytest.mark.long
def test_the_demos_cancellation_is_matched_from_a_suggestion_and_counts_from_its_receipt(
    service,
):
    otto = world.supply_since(person=people.OTTO)
    lifecycle.tell(MONDAY)
    page = service.get(where_done("declaration"))
    assert otto.contract.number in desk.words(page)
    assert "V0" in desk.words(desk.submit(service, page, {"number": "v0"}))
    shown = desk.submit(service, page, {"number": otto.contract.number})
    assert "02.12.2026" in desk.words(shown) and contract_of(otto).end_date is None
    desk.confirm(service, shown)
    assert contract_of(otto).end_date == date(2026, 12, 2) and not world.work("declaration")


@pytest.mark.long
def test_a_rejection_reaches_the_sender_and_an_undoing_the_holder(supply, service):
    cancel("V0")
    desk.do(service, Declaration.objects.get(), "reject", reason="Unbekannt.")
    assert "Unbekannt." in world.last_mail("wer@example.org").text
    cancel(supply.contract.number)
    desk.do(service, Declaration.objects.latest("pk"), "undo")
    assert contract_of(supply).end_date is None


@pytest.mark.long
def test_a_ground_cannot_be_accepted_for_another_contract_than_the_one_it_ended(supply, service):
    other = world.supply_since(person=people.JANE)
    cancel(supply.contract.number, kind="cause", reason="Pflegeheim")
    shown = desk.preview(service, Declaration.objects.get(), "accept", number=other.contract.number)
    assert f"schon den Vertrag {supply.contract.number} beendet" in desk.words(shown)


@pytest.mark.long
def test_a_letter_counts_from_the_day_it_arrived_and_a_double_click_records_it_once(
    supply, service
):
    letter = {"kind": "ordinary", "channel": "letter", "received_date": "2025-05-28"}
    shown = desk.preview(service, supply.contract, "record_declaration", **letter)
    assert not Declaration.objects.exists()
    desk.confirm(service, shown)
    desk.confirm(service, shown)
    assert contract_of(supply).end_date == date(2025, 6, 28)
    facts = Declaration.objects.get().receipt.content["note"]["facts"]
    assert "28.05.2025" in dict(facts).values()  # and no time of day that nobody noted
    assert "28.06.2025" in desk.words(service.get(page_of(supply.contract)))


@pytest.mark.long
def test_a_withdrawal_posted_on_the_last_day_is_in_time(service):
    supply = story.join(people.ERIKA, date(2025, 7, 1), date(2025, 5, 16))
    sender = {"name": "Mustermann", "reference": supply.contract.number, "postcode": "00100"}
    desk.do(service, Declaration, "record", kind="withdrawal", sent_date="2025-05-30", **sender)
    assert contract_of(supply).withdrawn_date == MONDAY


@pytest.mark.long
def test_the_suppliers_notice_shows_its_date_first_and_cause_needs_a_reason(supply, service):
    assert desk.errors(desk.preview(service, supply.contract, "terminate", for_cause="on"))
    shown = desk.preview(service, supply.contract, "terminate")
    assert "31.07.2025" in desk.words(shown) and contract_of(supply).end_date is None
    desk.confirm(service, shown)
    assert contract_of(supply).end_date == date(2025, 7, 31)
