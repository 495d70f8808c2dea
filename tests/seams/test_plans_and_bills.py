"""A payment plan meets the pages, a yearly bill and corrections. `accounts` has the figures."""

from datetime import date
from decimal import Decimal
from importlib import import_module

import pytest
from django.apps import apps
from django.urls import reverse

from portal.arrears import contested, plans
from portal.arrears.models import PaymentPlan
from portal.banking import collecting
from portal.demo import story
from portal.ledger import items, payments
from portal.ledger.models import Repayment
from tests import world
from tests.arrears.debtors import daily, day, debtor, give_mandate, last_letter, pay, transfer
from tests.seams.accounts import BY_TRANSFER, YEAR_END, billed, corrected, result, status
from tests.web.visitor import Visitor

pytestmark = [pytest.mark.usefixtures("supplier"), pytest.mark.long]


def agree(supply):
    """Pay the next instalments ahead, and agree four parts from 15 February."""
    for claim in items.claims(supply.contract_id).filter(kind="instalment")[:4]:
        payments.receive(supply.contract, claim.open_amount, day=day("01-14"), towards=[claim])
    plans.agree(supply.contract, months=4, first_date=day("02-15"), today=day("02-02"))
    return supply


def in_plan():
    """366.40 is 92.00 three times, and 90.40."""
    return agree(billed(4000, BY_TRANSFER))


def parts(supply, on):
    rows = status(supply, day(on)).payments
    return [f"{row.date:%m-%d} {row.amount}" for row in rows if row.is_plan_part]


def page(supply, clock, on, name, *args):
    clock.move_to(story.at_nine(day(on)))
    visitor = Visitor(supply.contract.customer.user)
    visitor.client.cookies["django_language"] = "en"
    return " ".join(visitor.open(reverse(name, args=args)).text.split())


@pytest.mark.long
def test_the_pages_ask_for_the_parts(clock):
    supply = in_plan()
    assert parts(supply, "02-10") == ["02-15 92.00", "03-15 92.00", "04-15 92.00", "05-15 90.40"]
    overview = page(supply, clock, "02-10", "overview")
    assert "92.00" in overview and "due on 15 Feb" in overview and "366.40" not in overview
    statement = page(supply, clock, "02-10", "statement", supply.contract_id)
    assert statement.count("Part of your payment plan") == 4


def test_a_missed_part_shows_as_late_until_it_is_paid(clock):
    supply = in_plan()
    assert "92.00 € is still open" in page(supply, clock, "02-20", "overview")
    assert "Overdue. Please" in page(supply, clock, "02-20", "arrears", supply.contract_id)
    transfer(supply.contract, "50.00", "02-20")
    assert status(supply, day("02-20")).to_pay_now == 42
    transfer(supply.contract, "42.00", "02-21")
    assert status(supply, day("02-21")).to_pay_now == 0


def test_a_contested_sum_is_in_no_part():
    contract = debtor()
    contested.exclude(contract, ground="objection", amount=Decimal(60), today=day("03-10"))
    plans.agree(contract, months=2, first_date=day("03-12"), today=day("03-10"))
    pay(contract, "70", "03-12")  # half of 200 - 60
    daily("03-13")
    assert parts(contract.supplies.get(), "03-20") == ["04-12 70.00"]
    assert status(contract.supplies.get(), day("03-20")).to_pay_now == 0


def test_a_corrected_bill_states_the_plan_and_skips_a_part_that_is_paid():
    supply = in_plan()
    transfer(supply.contract, "92.00", "02-10")
    bill = corrected(supply, 3500, day("02-11"))
    assert result(bill) == ("plan", "104.83", day("04-15"))  # 196.83 - 92.00
    assert parts(supply, "02-11") == ["03-15 92.00", "04-15 12.83"]
    words = " ".join(bill.invoice.document.content["next_step"].split())
    assert "92,00 €" in words and "12,83 €" in words and "nicht ab" in words


def test_two_corrections_in_a_day_leave_the_plan_running():
    supply = in_plan()
    corrected(supply, 3900, day("02-04"))
    corrected(supply, 3950, day("02-04"))
    daily("02-05")
    plan = PaymentPlan.objects.get(status="running")
    # 50 kWh less than 4,000 take 16.95 off 366.40, as each price line is rounded.
    assert (plan.amount, plan.monthly, plan.first_date) == (Decimal("349.45"), 92, day("02-15"))
    assert last_letter(supply.contract).title == "Ihr Ratenplan"
    assert world.faults() == []


def test_a_plan_for_the_result_of_a_correction_outlasts_the_next():
    supply = billed(2000, BY_TRANSFER)
    payments.refund(supply.contract, day=day("01-12"))
    corrected(supply, 2700, day("01-13"))  # 311.90 - 74.49 = 237.41, in parts of 60
    bill = corrected(agree(supply), 2600, day("02-04"))  # 100 kWh less is 33.92
    assert result(bill) == ("plan", "203.49", day("05-15"))
    assert parts(supply, "02-04") == ["02-15 60.00", "03-15 60.00", "04-15 60.00", "05-15 23.49"]
    transfer(supply.contract, "60.00", "02-13")
    daily("02-23")
    assert status(supply, day("02-23")).to_pay_now == 0
    assert PaymentPlan.objects.last().status == "running"


def test_a_correction_to_a_credit_ends_the_plan():
    supply = in_plan()
    assert result(corrected(supply, 2700, day("02-04")))[1] == "74.49"
    daily("02-05")
    assert (PaymentPlan.objects.get().status, Repayment.objects.count()) == ("paid", 0)


def test_a_yearly_bill_that_takes_in_the_plan_is_not_debited():
    supply = world.supply_since(person=BY_TRANSFER)
    world.pay_all_due(supply, date(2025, 9, 30))
    plans.agree(supply.contract, months=6, first_date=day("01-15"), today=date(2025, 12, 10))
    give_mandate(supply.contract, date(2025, 12, 11))
    world.read(supply, YEAR_END, ET=13_000)
    bill = world.bill_on(day("01-08"), supply)
    # Two instalments of 103 are unpaid: 206 in parts of 35. The bill adds 27.25.
    assert result(bill) == ("plan", "233.25", day("07-15"))
    assert bill.invoice.entry.item not in collecting.announced(day("12-31"))
    assert not any(r.by_debit for r in status(supply, day("01-08")).claims if r.item.entry_id)


def test_the_upgrade_gives_the_ledger_the_parts_of_a_running_plan():
    supply = in_plan()
    transfer(supply.contract, "92.00", "02-13")
    Repayment.objects.all().delete()
    import_module("portal.arrears.migrations.0006_describe_running_plans").describe_plans(
        apps, None
    )
    assert parts(supply, "02-20") == ["03-15 92.00", "04-15 92.00", "05-15 90.40"]


def test_the_upgrade_carries_a_plan_into_a_bill_of_that_day():
    supply = in_plan()
    corrected(supply, 3500, day("02-18"))
    Repayment.objects.all().delete()
    import_module("portal.arrears.migrations.0006_describe_running_plans").describe_plans(
        apps, None
    )
    assert parts(supply, "02-18") == ["03-15 92.00", "04-15 92.00", "05-15 12.83"]
