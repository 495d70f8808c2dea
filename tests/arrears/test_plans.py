from datetime import date
from decimal import Decimal

import pytest

from portal.arrears import contested, dunning_run, plans, reminders
from portal.arrears.models import Case, PaymentPlan, Step
from portal.arrears.position import Position
from portal.rules.messages import Refusal
from tests import world
from tests.arrears.debtors import at, daily, day, debtor, faults, last_letter, last_mail, pay

pytestmark = pytest.mark.usefixtures("supplier")


@pytest.fixture
def contract(supplier):
    """Pays off 207.46 as 70.00, 70.00 and 67.46, on the 15th of April, May and June."""
    contract = debtor()
    reminders.remind(contract, today=day("03-16"))
    plans.agree(contract, months=3, first_date=day("04-15"), today=day("03-20"))
    return contract


def status():
    return PaymentPlan.objects.last().status


@pytest.mark.parametrize("instalment_day", ["01", "09"])
@pytest.mark.long
def test_a_plan_that_is_kept_brings_no_reminder_and_no_interest(contract, instalment_day):
    for month, part in (("04", "70"), ("05", "70"), ("06", "67.46")):
        daily(f"{month}-{instalment_day}")
        pay(contract, "100", f"{month}-{instalment_day}")
        pay(contract, part, f"{month}-15")
        daily(f"{month}-28")
    assert (status(), Step.objects.count()) == ("paid", 1)
    assert Case.objects.get().closed_date == day("06-28")
    assert not contract.items.filter(due_date__lt=day("07-01")).exclude(open_amount=0)
    assert faults() == []


def test_a_missed_part_ends_the_plan_after_ten_days(contract):
    pay(contract, "100", "04-01")
    daily("04-25")
    assert status() == "running"
    daily("04-26")
    assert status() == "broken"
    assert at(contract, "04-28").arrears == Decimal("207.46")


@pytest.mark.long
def test_a_missed_new_instalment_ends_it_too(contract):
    daily("04-11")
    assert status() == "running"
    daily("04-12")
    assert status() == "broken"


def test_a_contested_sum_does_not_break_a_plan_for_the_rest():
    contract = debtor()
    contested.exclude(contract, ground="objection", amount=Decimal(60), today=day("03-10"))
    plans.agree(contract, months=2, first_date=day("03-12"), today=day("03-10"))
    pay(contract, "70", "03-12")
    daily("03-30")
    assert status() == "running"


def test_a_plan_follows_its_instalments_into_the_yearly_bill():
    contract = debtor()
    pay(contract, "900", "10-01")
    plans.agree(contract, months=10, first_date=date(2027, 1, 15), today=day("12-10"))
    supply = contract.supplies.get()
    world.read(supply, day("12-31"), ET=13_000)
    owed = world.bill_on(date(2027, 1, 8), supply).invoice.balance
    dunning_run.run(date(2027, 1, 8))
    plan = PaymentPlan.objects.get(status="running")
    assert (plan.amount, plan.monthly, plan.first_date) == (owed, 20, date(2027, 1, 15))
    assert last_letter(contract).title == "Ihr Ratenplan"
    assert Position(contract, date(2027, 1, 29)).arrears == 0


def test_a_request_is_answered_once_and_a_declined_one_defers_nothing():
    contract = debtor()
    plan = plans.ask(contract, months=6, first_date=day("04-01"), today=day("03-05"))
    with pytest.raises(Refusal, match="already asked"):
        plans.ask(contract, months=3, first_date=day("04-01"), today=day("03-05"))
    assert "34.00 €" in daily("03-12")
    assert not Step.objects.exists()
    plans.decline(plan, reason="Zu lang.", today=day("03-12"))
    assert "200,00 € sofort an Stadtwerke Musterstadt GmbH" in last_mail(contract)
    assert "rufen Sie uns bitte unter 030 23125 000 an" in last_mail(contract)
    with pytest.raises(Refusal, match="already been answered"):
        plans.decline(plan, reason="Zu lang.", today=day("03-12"))
    assert at(contract, "03-12").arrears == 200


def test_a_request_ends_by_itself_once_all_is_paid():
    contract = debtor()
    plans.ask(contract, months=6, first_date=day("04-01"), today=day("03-05"))
    pay(contract, "200", "03-06")
    assert daily("03-07") == ""
    assert status() == "paid"
