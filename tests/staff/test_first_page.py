import csv
import io
from datetime import timedelta

import pytest
from django.db import connection
from django.test.utils import CaptureQueriesContext
from django.urls import reverse

from portal.customers.models import Customer
from portal.demo import people, story
from portal.rules.messages import Message
from portal.staff.frame.cells import page_of, url_of
from portal.supplier import worklist
from portal.supplier.models import LegalText, WorkItem
from portal.tariffs.models import ChargeRate
from tests import world
from tests.staff.desk import do, words
from tests.world import TODAY

HOME = "/admin/"


def note(subject, kind=WorkItem.Kind.GRID_MESSAGE):
    return worklist.add(kind, subject, cause=Message("Please look."), due_date=TODAY)


def test_an_overdue_order_is_marked_and_leads_to_its_confirmation(service):
    order = story.order(people.NEWCOMER, TODAY - timedelta(days=5))
    page = service.get(HOME)
    assert "1 overdue" in words(page)
    assert url_of(order, "confirm", order.pk) in page.text


@pytest.mark.long
def test_the_first_page_takes_as_many_queries_for_much_work_as_for_little(service):
    def queries():
        service.get(HOME)
        with CaptureQueriesContext(connection) as captured:
            service.get(HOME)
        return len(captured)

    story.order(people.NEWCOMER, TODAY)
    first, *more = ChargeRate.objects.all()[:7]
    for kind in WorkItem.Kind:
        note(first, kind)
    few = queries()
    for kind in WorkItem.Kind:
        for rate in more:
            note(rate, kind)
    assert queries() == few


def test_only_what_no_process_closes_can_be_ticked_off(service):
    order = story.order(people.NEWCOMER, TODAY)
    item = WorkItem.objects.get(kind=WorkItem.Kind.ORDER)
    service.post(url_of(item, "tick_off", item.pk))
    do(service, note(order.customer), "tick_off")
    assert WorkItem.objects.get(done_at=None) == item
    assert WorkItem.objects.exclude(done_at=None).get().done_by.email == "service@staff.example"


def test_an_empty_installation_shows_its_checklist_and_adopts_the_drafts(boss):
    assert "Before the first order" in words(boss.get(HOME))
    assert url_of(LegalText, "adopt_drafts") in boss.get(HOME).text
    do(boss, LegalText, "adopt_drafts")
    assert LegalText.objects.filter(kind="withdrawal").exists()


def test_next_years_missing_rates_are_warned_of(pricing):
    assert "missing" not in words(pricing.get(HOME))
    ChargeRate.objects.filter(valid_from__year=2027).delete()
    assert "Rates for 2027 are missing" in words(pricing.get(HOME))


@pytest.mark.long
def test_a_customer_is_found_by_any_name_or_number(service):
    supply = world.supply_since()
    world.supply_since(person=people.OTTO)
    bill, customer = world.billed_year(supply), supply.contract.customer
    Customer.objects.filter(pk=customer.pk).update(last_name="Özdemir")
    for typed in (
        "özdemir, erika",
        customer.number,
        customer.email,
        supply.contract.number,
        supply.point.malo_id,
        f" {supply.point.meters.get().number.lower()} ",
        bill.invoice.number,
    ):
        assert service.get(reverse("admin:search"), {"q": typed}).url == page_of(customer), typed
    page = service.get(page_of(customer))
    assert bill.invoice.number in words(page)
    assert supply.contract.mandate.account.iban[4:-4] not in page.text.replace(" ", "")


@pytest.mark.parametrize("name", ["=1+1", "+49 30", "-2", "@SUM(A1)", "\t=1"])
def test_an_export_opens_in_german_excel_and_holds_no_formula(service, name):
    customer = story.order(people.NEWCOMER, TODAY).customer
    Customer.objects.filter(pk=customer.pk).update(company=name, city="Köln; Süd")
    content = service.get(url_of(Customer, "export")).content
    assert content.startswith(b"\xef\xbb\xbf")
    _heads, row = csv.reader(io.StringIO(content.decode("utf-8-sig")), delimiter=";")
    assert (row[0], row[4]) == (f"'{name}", "Köln; Süd")


def test_the_language_can_be_switched(boss):
    boss.post(reverse("admin:language"), {"language": "de", "next": HOME})
    assert "Vor dem ersten Auftrag" in words(boss.get(HOME))
