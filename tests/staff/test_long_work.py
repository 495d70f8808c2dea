"""Actions that are too long for a page to wait for."""

from datetime import date, timedelta
from decimal import Decimal
from threading import Event

import pytest
from django.urls import reverse

from portal.banking import refunds
from portal.banking.models import BankFile
from portal.base import jobs
from portal.daily import steps
from portal.demo.story import at_nine
from portal.journeys.models import Errand
from portal.ledger import items, payments
from portal.rules.messages import Message
from portal.staff.frame import background_jobs
from portal.staff.frame.cells import page_of, url_of
from portal.staff.frame.roles import Role
from portal.staff.home.work import TickOff
from portal.staff.money.bank_files import Collect, PayRefunds
from portal.supplier import worklist
from portal.supplier.models import WorkItem
from tests import world
from tests.money import books
from tests.staff.desk import after_the_work, clerk, confirm, submit, words

DAY = date(2025, 1, 20)
PAGE = url_of(BankFile, PayRefunds.slug)


@pytest.fixture
def contracts(supplier, clock, monkeypatch):
    """Three with credits of 10, 20 and 30 €, which counts as many."""
    monkeypatch.setattr(PayRefunds, "long_from", 3)
    clock.move_to(at_nine(DAY))
    made = [books.customer(serial).contract for serial in (1, 2, 3)]
    for tens, contract in enumerate(made, 1):
        payments.receive(contract, Decimal(10 * tens), day=DAY)
        payments.promise_refund(contract, by_date=DAY)
    return made


@pytest.fixture
def desk(contracts):
    return clerk(Role.BILLING, language="en")


def confirmed(desk):
    desk.get(PAGE)
    return confirm(desk, after_the_work(desk))


@pytest.mark.long
def test_many_refunds_are_previewed_and_paid_in_the_background(desk):
    assert desk.get(PAGE, follow=True).has_header("Refresh")
    preview = after_the_work(desk)
    assert "Preview as of 09:00" in words(preview) and "60.00 €" in words(preview)
    assert confirm(desk, preview).has_header("Refresh") and not BankFile.objects.exists()
    done = after_the_work(desk)
    file = BankFile.objects.get()
    assert (file.count, file.total, file.created_by.email) == (3, 60, "billing@staff.example")
    assert done.request["PATH_INFO"] == page_of(file) and "The file is written" in words(done)
    assert not Errand.objects.exists()


@pytest.mark.long
def test_a_few_are_paid_at_once(desk, contracts):
    payments.close_promise(contracts[0])
    assert "The file is written" in words(confirm(desk, PAGE)) and not Errand.objects.exists()


@pytest.mark.long
def test_a_long_action_with_fields_asks_for_them_first(desk, monkeypatch):
    monkeypatch.setattr(Collect, "long_from", 0)
    form = desk.get(url_of(BankFile, Collect.slug))
    assert "Show preview" in words(form) and not Errand.objects.exists()
    submit(desk, form, {"day": "2025-02-03"})
    confirm(desk, after_the_work(desk))
    after_the_work(desk)
    assert BankFile.objects.get().total == 3 * 80


@pytest.mark.long
def test_a_second_click_and_a_second_delivery_change_nothing(desk):
    desk.get(PAGE)
    preview = after_the_work(desk)
    confirm(desk, preview)
    first = Errand.objects.get()
    confirm(desk, preview)
    assert Errand.objects.get() == first
    background_jobs.run(first.pk)
    assert "The file is written" in words(after_the_work(desk)) and BankFile.objects.count() == 1


@pytest.mark.long
def test_the_first_page_leads_its_clerk_back_to_the_work(desk):
    confirmed(desk)
    assert "Write a refund file In progress" in words(desk.get(reverse("admin:index")))
    background_jobs.run(Errand.objects.get().pk)
    assert "Write a refund file Result is ready" in words(desk.get(reverse("admin:index")))
    assert "Hintergrund" not in words(clerk().get(reverse("admin:index")))


def test_what_was_paid_meanwhile_is_refused(desk):
    confirmed(desk)
    refunds.pay(now=at_nine(DAY))
    assert "Nothing is due" in words(after_the_work(desk)) and BankFile.objects.count() == 1


def test_a_fault_is_shown_and_nothing_is_kept(desk, contracts, monkeypatch):
    confirmed(desk)
    monkeypatch.setattr("portal.banking.files.create", lambda *args, **options: 1 / 0)
    assert "ZeroDivisionError" in words(after_the_work(desk))
    assert [items.credit_of(each.pk) for each in contracts] == [10, 20, 30]


def test_a_clerk_who_has_lost_the_role_gets_nothing_done(desk):
    confirmed(desk)
    job = Errand.objects.get()
    job.by.groups.clear()
    background_jobs.run(job.pk)
    assert not BankFile.objects.exists()


@pytest.mark.parametrize(("is_started", "minutes"), [(True, 0), (False, 11)])
@pytest.mark.long
def test_work_whose_process_died_or_never_came_can_be_started_again(
    desk, clock, is_started, minutes
):
    confirmed(desk)
    lost = Errand.objects.get().pk
    Errand.objects.update(is_started=is_started)
    clock.shift(timedelta(minutes=minutes))
    page = desk.get(PAGE)
    assert "was interrupted" in words(page)
    background_jobs.run(lost)
    assert not BankFile.objects.exists()
    submit(desk, page)
    confirm(desk, after_the_work(desk))
    assert "The file is written" in words(after_the_work(desk))


def test_yesterdays_preview_is_made_anew_and_old_work_is_forgotten(desk, clock):
    desk.get(PAGE)
    after_the_work(desk)
    clock.shift(timedelta(days=1))
    assert desk.get(PAGE, follow=True).has_header("Refresh")
    steps.old_background_jobs(DAY + timedelta(days=5))
    assert Errand.objects.exists()
    steps.old_background_jobs(DAY + timedelta(days=6))
    assert not Errand.objects.exists()


def test_many_rows_of_a_list_are_long_work_too(desk, contracts, monkeypatch):
    monkeypatch.setattr(TickOff, "long_from", 3)
    kind, cause = WorkItem.Kind.FAILED, Message("Done")
    ids = [str(worklist.add(kind, each, cause=cause, due_date=DAY).pk) for each in contracts]
    desk.get(f"{url_of(WorkItem, 'tick_off_bulk')}?ids={','.join(ids)}")
    confirm(desk, after_the_work(desk))
    assert words(after_the_work(desk)).count("is ticked off") == 3 and not world.work(kind)


@pytest.mark.long
def test_the_page_shows_how_far_an_uncommitted_run_is(committed_db, desk, monkeypatch):
    halfway, go_on, pay = Event(), Event(), payments.pay_out
    threads = []

    def slowly(*args, **options):
        halfway.set()
        assert go_on.wait(30)
        return pay(*args, **options)

    aside = jobs._aside
    monkeypatch.setattr(jobs, "_aside", lambda calls: threads.append(aside(calls)))
    monkeypatch.setattr(payments, "pay_out", slowly)
    desk.get(PAGE)
    assert halfway.wait(30)
    monkeypatch.setattr("portal.security.sessions.RENEWALS", float("inf"))  # one is due
    try:
        assert "Preview: 0 of 3 worked through" in words(desk.get(PAGE))
    finally:
        go_on.set()
        threads[0].join()
    assert "60.00 €" in words(desk.get(PAGE))
