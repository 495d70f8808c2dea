from datetime import date

import pytest
from django.core.management import CommandError, call_command

from portal.banking.models import BankFile
from portal.billing.checks import invoices_have_documents
from portal.billing.models import Bill
from portal.contracts.models import Contract
from portal.customers.models import User
from portal.demo import arrears, bank, building, story
from portal.demo.crowd import Crowd
from portal.rules.messages import Refusal
from portal.supplier.models import WorkItem
from tests import world
from tests.money import books
from tests.world import TODAY, work


@pytest.mark.long
def test_the_demo_lives_two_years_up_to_any_day_and_is_kept_when_started_again(db, clock):
    leap_day = date(2028, 2, 29)
    clock.move_to(story.at_nine(leap_day))
    building.build(leap_day)
    bills = list(Bill.objects.all())
    assert {bill.invoice.issue_date.year for bill in bills} >= {2027, 2028}
    assert (world.faults(), work("bill"), work("failed")) == ([], [], [])
    building.build(leap_day)
    assert list(Bill.objects.all()) == bills


@pytest.mark.long
def test_added_contracts_are_varied_and_all_get_their_bill(supplier):
    crowd = Crowd(TODAY)
    for serial in crowd.next_serials(10):
        crowd.add(serial)
    story.run_billing(TODAY)
    assert Bill.objects.filter(invoice__prepaid__gt=0).count() == 10
    assert Contract.objects.filter(customer__kind="business").count() == 2
    assert 5 < Contract.objects.exclude(mandate=None).count() < 10


def test_the_demo_never_enters_a_database_that_is_in_use(db):
    User.objects.create_user("chefin@example.org")
    with pytest.raises(Refusal, match="real data"):
        building.build(TODAY)


def test_production_builds_no_demo(db, settings):
    settings.PRODUCTION = True
    with pytest.raises(CommandError, match="does not run in production"):
        call_command("demo", "--no-serve")


@pytest.mark.parametrize("today", [TODAY, date(2027, 1, 1), date(2027, 3, 2)])
def test_the_demo_has_a_step_waiting_for_a_person(supplier, today):
    arrears.tell(today)
    assert "threaten disconnection" in WorkItem.objects.get(kind="arrears").cause_en


def test_the_demo_collects_what_is_open_and_leaves_a_payment_to_match(supplier):
    erika = books.customer()
    bank.fill(date(2025, 2, 20))
    assert BankFile.objects.get().execution_date == date(2025, 2, 3)
    assert books.owed(erika, date(2025, 2, 20)) == [] and len(work("payment")) == 1
    assert world.faults(invoices_have_documents) == []
