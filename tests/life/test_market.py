import csv
import io
from dataclasses import replace
from datetime import date

import pytest

from portal.contracts import market
from portal.contracts.models import MarketExport, MarketMessage
from portal.demo import people, story
from portal.journeys.ordering import deciding
from portal.staff.frame.cells import page_of, url_of
from tests import world
from tests.life.days import MONDAY, contract_of, where_done
from tests.staff import desk

JULY = date(2025, 7, 1)


@pytest.fixture
def start():
    order = story.order(replace(people.ERIKA, last_name="=1+1"), MONDAY, start_date=JULY)
    deciding.confirm(order, by=None, now=story.at_nine(MONDAY))
    return MarketMessage.objects.get()


def rejected(service, start):
    desk.do(service, start, "answer", is_confirmed="no", text="Zähler unbekannt")
    assert where_done("grid_message") == page_of(start.supply)
    return start.supply


@pytest.mark.long
def test_the_export_holds_each_message_once_and_the_worklist_then_waits_for_the_answer(
    start, service
):
    desk.confirm(service, service.get(where_done("grid_message")))
    url = url_of(MarketExport, "csv", MarketExport.objects.get().pk)
    (row,) = csv.DictReader(
        io.StringIO(service.get(url).content.decode("utf-8-sig")), delimiter=";"
    )
    assert row.items() >= {
        ("Art", "start"),
        ("Grund", "move_in"),
        ("Erster Tag", "01.07.2025"),
        ("MaLo-ID", people.malo_id(1)),
        ("Zählernummer", "1MUS0000000001"),
        ("PLZ", "00100"),
        ("Nachname", "'=1+1"),
    }
    assert "keine Nachrichten" in desk.words(service.get(url_of(MarketMessage, "send")))
    assert where_done("grid_message") == url_of(start, "answer", start.pk)
    desk.do(service, start, "answer", is_confirmed="yes", confirmed_date="2025-07-15")
    assert contract_of(start.supply).start_date == date(2025, 7, 15)
    assert not world.work("grid_message")


@pytest.mark.long
def test_a_rejected_start_that_is_given_up_ends_the_contract_with_nothing_owed(start, service):
    supply = rejected(service, start)
    desk.do(service, supply, "give_up_start", reason="Der Zähler ist unbekannt.")
    assert contract_of(supply).end_date == date(2025, 6, 30)
    assert not world.instalments_of(supply) and not world.work("grid_message")
    assert MarketMessage.objects.count() == 1 and world.faults() == []


@pytest.mark.parametrize(("day", "first_date"), [(MONDAY, JULY), (JULY, date(2025, 7, 3))])
@pytest.mark.long
def test_a_start_that_is_sent_again_moves_only_if_its_day_cannot_be_kept(
    start, clock, day, first_date
):
    clock.move_to(story.at_nine(day))
    service = desk.clerk()
    desk.do(service, rejected(service, start), "send_again")
    assert MarketMessage.objects.get(status="to_send").effective_date == first_date
    assert contract_of(start.supply).start_date == first_date


@pytest.mark.long
def test_a_postponed_start_also_postpones_the_end_of_the_old_contract(start, service):
    market.cancel_old_contract(start.supply, today=MONDAY)
    desk.do(service, start.supply, "postpone", first_date="2025-08-01")
    waiting = MarketMessage.objects.filter(status="to_send").values_list("kind", "effective_date")
    assert dict(waiting) == {"start": date(2025, 8, 1), "cancel_old": date(2025, 7, 31)}
