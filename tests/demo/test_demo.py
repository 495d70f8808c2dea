from datetime import date

import pytest
from django.core.management import CommandError, call_command

from portal.billing.models import Bill
from portal.contracts.models import Contract
from portal.customers.models import User
from portal.demo import building, story
from portal.demo.crowd import Crowd
from portal.rules.messages import Refusal
from tests import world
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
