import io
import json
from datetime import date
from zipfile import ZipFile

import pytest
from django.apps import apps
from django.contrib import admin
from django.core.files.storage import default_storage
from django.db import IntegrityError, transaction
from django.urls import reverse

from portal.banking import collecting, files
from portal.base import erasing
from portal.base.models import ErasurePermit
from portal.billing.models import Bill
from portal.contracts.models import Order
from portal.customers.models import Customer, Erasure, User
from portal.demo import people, story
from portal.documents import archive, printing
from portal.documents.models import Document
from portal.inquiries import attachments, threads
from portal.inquiries.models import Attachment, Inquiry
from portal.journeys.ordering import deciding, placing, verifying
from portal.journeys.supplies import closing
from portal.ledger import payments
from portal.ledger.models import Entry, Invoice, Item
from portal.privacy import classes, daily, erasure, relations, removal
from portal.staff.frame.cells import page_of, url_of
from tests import world
from tests.money import bank
from tests.pictures import photo_file
from tests.service.ways import ask, mail_text, with_password
from tests.staff.desk import clerk, do, words
from tests.world import NOW, TODAY

LAST_DAY = date(2025, 12, 31)


def is_reachable(model, seen=()):
    """Whether its keys lead to a customer."""
    if model is Customer:
        return True
    if classes.is_listed(model) or model in seen:
        return False
    return any(is_reachable(key.related_model, (*seen, model)) for key in relations.keys_of(model))


def tables_with(words):
    found = set()
    for model in apps.get_models():
        if words.lower() in repr([*model._base_manager.values_list()]).lower():
            found.add(model._meta.label)
    return found


@pytest.fixture
def live_on(clock, django_capture_on_commit_callbacks):
    def run(day):
        clock.move_to(story.at_nine(day))
        with django_capture_on_commit_callbacks() as callbacks:
            daily.erase(day)
        for callback in callbacks:
            if getattr(callback, "func", None) == default_storage.delete:
                callback()
        assert world.work("failed") == [] and world.faults() == []

    return run


@pytest.fixture
def former(supply, customer):
    """Erika left at the end of 2025, paid by debit, and wrote to us with a photo in 2026."""
    closing.end_contract(supply.contract, LAST_DAY, today=date(2025, 11, 1))
    world.read(supply, LAST_DAY, ET=12_900)
    world.bill_on(date(2026, 1, 8), supply)
    file = collecting.collect(date(2026, 2, 2), now=story.at_nine(date(2026, 1, 29)))
    files.mark_sent(file, today=date(2026, 1, 29))
    bank.book(date(2026, 2, 2), *bank.payments_in(file))
    inquiry = ask(customer, "message", files=attachments.check([photo_file()]))
    threads.answer(inquiry, ["Danke, Frau Mustermann."], by=None, now=NOW)
    return customer


def test_every_table_is_classified():
    """Give a new one a key that leads to its customer, or list it in `privacy/classes.py`."""
    models = {relations.original(model) for model in apps.get_models(include_auto_created=True)}
    unknown = {m._meta.label for m in models if not (classes.is_listed(m) or is_reachable(m))}
    assert unknown == set()


def test_no_row_is_kept_longer_than_one_that_it_cannot_be_without():
    for model in filter(is_reachable, apps.get_models()):
        for key in relations.keys_of(model):
            if not key.null and is_reachable(key.related_model):
                assert classes.years_for(model) <= classes.years_for(key.related_model), key


@pytest.mark.long
def test_the_archive_has_every_paper_and_upload_and_nothing_secret_or_foreign(erika, former):
    world.supply_since(person=people.JANE)
    response = with_password(erika, "/konto/daten/herunterladen/").press("Download as ZIP").response
    zipped = ZipFile(io.BytesIO(response.getvalue()))
    names = zipped.namelist()
    text = b"".join(zipped.read(name) for name in names if name.endswith(".json")).decode()

    def rows(label):
        return json.loads(zipped.read(f"data/{label}.json"))["rows"]

    assert rows("customers.Customer")[0]["last_name"] == "Mustermann"
    assert rows("billing.Bill")[0]["kwh"] == "2900.000"
    assert len(rows("metering.Reading")) == 2 and rows("banking.Line")
    assert zipped.read(rows("inquiries.Attachment")[0]["file"])[:2] == b"\xff\xd8"
    assert len([name for name in names if name.endswith(".pdf")]) == former.inbox.count()
    assert people.JANE.last_name not in text and former.user.password not in text


@pytest.mark.long
def test_erasure_waits_for_a_running_contract_and_says_why(erika, customer, live_on):
    with_password(erika, "/konto/daten/loeschen/").press("Ask to erase my data", is_sure="on")
    live_on(TODAY)
    assert Customer.objects.get().user and not Erasure.objects.get().locked_date
    assert "Abschlussrechnung" in mail_text(customer)
    erika.press("Take the request back")
    assert not Erasure.objects.exists()


@pytest.mark.long
def test_a_request_erases_the_login_at_once_and_hides_the_rest(erika, former, desk, live_on):
    with_password(erika, "/konto/daten/loeschen/").press("Ask to erase my data", is_sure="on")
    assert not User.objects.filter(is_staff=False) and "01.01.2037" in mail_text(former)
    assert not {"customers.Customer", "customers.HistoricalCustomer"} & tables_with(former.email)
    for model in (Customer, Bill, Order, Document, Inquiry):
        assert "Mustermann" not in words(desk.get(url_of(model, "changelist"))), model
    search = desk.get(reverse("admin:search"), {"q": former.number}, follow=True)
    assert "Mustermann" not in words(search)
    assert "Mustermann" in words(clerk().get(page_of(former)))
    assert Bill.objects.exists() and world.faults() == []


@pytest.mark.long
def test_each_kind_of_record_goes_on_its_day_and_the_books_still_verify(former, desk, live_on):
    invoice, photo = Invoice.objects.get(), Attachment.objects.get().file.name
    pdf = archive.store(invoice.document)
    do(desk, former, "erase")
    live_on(TODAY)
    live_on(date(2032, 12, 31))
    assert Inquiry.objects.exists() and default_storage.exists(photo)
    live_on(date(2033, 1, 1))
    assert not (Inquiry.objects.exists() or Order.objects.exists() or default_storage.exists(photo))
    live_on(date(2034, 12, 31))
    assert Bill.objects.exists() and default_storage.exists(pdf)
    live_on(date(2035, 1, 1))
    assert not (Bill.objects.exists() or default_storage.exists(pdf))
    live_on(date(2036, 12, 31))
    assert Customer.objects.get().last_name == "Mustermann"
    live_on(date(2037, 1, 1))
    for trace in ("Mustermann", "Musterweg 1", people.iban(people.ERIKA.serial), "1MUS00"):
        assert tables_with(trace) == set(), trace
    left = Invoice.objects.get()
    assert (left.number, left.gross) == (invoice.number, invoice.gross)
    assert Erasure.objects.get().completed_date == date(2037, 1, 1)
    boss = clerk()
    for model in admin.site._registry:
        assert boss.get(url_of(model, "changelist"), follow=True).status_code == 200
        for row in model._default_manager.all()[:1]:
            assert boss.get(page_of(row), follow=True).status_code == 200


@pytest.mark.long
def test_a_former_customer_is_locked_unasked_once_all_claims_are_time_barred(former, live_on):
    live_on(date(2029, 12, 31))
    assert not Erasure.objects.exists()
    live_on(date(2030, 1, 1))
    assert Erasure.objects.get().locked_date and Customer.objects.get().email == ""


@pytest.mark.long
def test_money_that_arrives_later_unlocks_the_customer_until_it_is_refunded(former, live_on):
    erasure.advance(former, today=TODAY)
    contract = former.contracts.get()
    payments.receive(contract, Invoice.objects.get().gross, day=TODAY)
    live_on(TODAY)
    assert Erasure.objects.get().locked_date is None
    payments.refund(contract, day=TODAY)
    live_on(TODAY)
    assert Erasure.objects.get().locked_date == TODAY


@pytest.mark.long
def test_the_next_tenant_keeps_the_meter_and_their_opening_reading(former, live_on):
    supply = former.contracts.get().supplies.get()
    other = world.supply_since(date(2026, 1, 1), people.JANE)
    other.point = supply.point
    other.save()
    erasure.advance(former, today=date(2037, 1, 1))
    assert [row.date for row in supply.point.meters.get().readings.all()] == [LAST_DAY]
    assert other.contract.customer.inbox.exists() and User.objects.filter(email=people.JANE.email)


def test_an_old_bill_of_a_running_contract_goes_unless_it_is_unpaid(erika, bill, live_on):
    live_on(date(2035, 1, 1))
    assert Bill.objects.exists()
    world.pay_all_due(bill.supply, date(2026, 2, 1))
    live_on(date(2035, 2, 1))
    assert not Bill.objects.exists() and Invoice.objects.get().document is None
    assert Document.objects.filter(kind="contract").exists()


@pytest.mark.long
def test_an_abandoned_order_leaves_no_trace(supplier, live_on):
    verifying.expire(placing.place(people.NEWCOMER.application(start_date=None), now=NOW))
    live_on(date(2027, 2, 18))
    assert Order.objects.exists()
    live_on(date(2027, 3, 1))
    assert tables_with(people.NEWCOMER.last_name) == set()


@pytest.mark.long
def test_a_customers_declined_order_goes_and_their_contract_stays(supply, customer, live_on):
    documents = set(Document.objects.all())
    order = story.order(people.ERIKAS_HEAT_PUMP, TODAY)
    deciding.decline(order, reason="Leider nicht.", by=None, now=NOW)
    printing.queue(Document.objects.latest("pk"))
    batch = printing.merge_waiting(by_id=None)
    live_on(date(2027, 7, 1))
    assert tables_with(order.number) == set() and not default_storage.exists(batch.path)
    assert set(Document.objects.all()) == documents
    assert world.fresh(supply).contract.usable_mandate


def test_a_permit_opens_one_row_and_never_an_amount_or_a_number(bill):
    invoice = bill.invoice
    attempts = [
        lambda: erasing.blank(Invoice, [invoice.pk], net=0),
        lambda: erasing.blank(Invoice, [invoice.pk], number="X"),
        lambda: Invoice.objects.update(document=None),
        lambda: Entry.objects.update(text=""),
        lambda: Bill.objects.all()._raw_delete("default"),
    ]
    erasing.blank(Item, [invoice.entry.item.pk], reference="")
    assert not ErasurePermit.objects.exists()
    ErasurePermit.objects.create(table_name="ledger_entry", row_id=0)
    for attempt in attempts:
        with pytest.raises(IntegrityError, match="write-once"), transaction.atomic():
            attempt()


def test_removal_refuses_to_reach_the_books(bill, customer):
    with pytest.raises(ValueError, match="books"):
        removal.remove(relations.rows(Customer, [customer.pk]))
