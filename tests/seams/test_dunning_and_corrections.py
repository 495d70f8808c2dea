"""A correction meets a disconnection, a lump sum and a reminder. `accounts` has the figures."""

from dataclasses import replace
from datetime import timedelta

import pytest

from portal.arrears import disconnection, reconnection, reminders
from portal.arrears.models import Step
from portal.demo import people
from portal.ledger import items, payments
from portal.ledger.models import Invoice, Item
from portal.supplier.models import WorkItem
from tests import world
from tests.arrears.debtors import at, by_clerk, daily, day, post, titles, transfer
from tests.seams.accounts import BY_TRANSFER, YEAR_END, billed, corrected, status

pytestmark = [pytest.mark.usefixtures("supplier"), pytest.mark.long]

FREE = "Die Sperrung kostet Sie nichts"


def pay_ahead(supply, on):
    for claim in items.claims(supply.contract_id).filter(kind="instalment")[:8]:
        payments.receive(supply.contract, claim.open_amount, day=day(on), towards=[claim])


def cut_off():
    """5,000 kWh leave 705.55 to pay. The threshold is twice the instalment of 168."""
    supply = billed(5000, BY_TRANSFER)
    contract = supply.contract
    pay_ahead(supply, "01-09")
    reminders.remind(contract, today=day("02-02"))
    by_clerk(disconnection.threaten, contract, "02-12")
    post("02-12")
    start = by_clerk(disconnection.announce, contract, "03-19").named_date
    post("03-19")
    by_clerk(disconnection.order, contract, start)
    by_clerk(disconnection.record_disconnection, contract, start + timedelta(1), day=start)
    return supply


def worklist():
    return " ".join(WorkItem.objects.filter(done_at=None).values_list("cause_en", flat=True))


def fees_since_the_order():
    since = Step.objects.get(kind="order").date
    return Invoice.objects.filter(kind="fee", issue_date__gte=since, entry__reversal=None)


@pytest.mark.parametrize("kwh", [2700, 3500])  # a credit of 74.49, and a debt of 196.83
def test_a_disconnection_for_too_small_a_debt_is_undone_at_once_and_is_free(kwh):
    supply = cut_off()
    corrected(supply, kwh, day("04-20"))
    assert "restored without delay, free" in worklist()
    assert reconnection.to_pay(at(supply.contract, "04-20")) == 0
    daily("04-21")
    by_clerk(disconnection.reconnect, supply.contract, "04-21")
    assert not fees_since_the_order()
    assert titles(supply.contract).count(FREE) == 1
    corrected(supply, 2000, day("04-22"))
    assert world.faults() == []


def test_a_disconnection_stands_if_the_corrected_debt_reaches_the_threshold():
    supply = cut_off()
    corrected(supply, 4900, day("04-20"))  # 671.64 is left
    assert "restored" not in daily("04-21")
    assert fees_since_the_order().count() == 1


def test_fees_paid_for_such_a_disconnection_are_given_back():
    supply = cut_off()
    paid = reconnection.to_pay(at(supply.contract, "04-15"))
    transfer(supply.contract, str(paid), "04-15")
    by_clerk(disconnection.reconnect, supply.contract, "04-16")
    daily("04-17")
    assert fees_since_the_order().count() == 2
    corrected(supply, 2700, day("04-20"))
    assert not fees_since_the_order()
    assert str(status(supply, day("04-20")).refund.amount - paid) == "74.49"


def test_the_daily_run_finds_a_correction_that_came_another_way(monkeypatch):
    supply = cut_off()
    monkeypatch.setattr("portal.arrears.dunning_run.after_correction", lambda *a, **k: None)
    corrected(supply, 2700, day("04-20"))
    assert "restored without delay, free" in daily("04-21")


def bakery(high):
    supply = world.supply_since(person=replace(people.BAKERY, pays_by_debit=False))
    world.pay_all_due(supply, YEAR_END)
    world.read(supply, YEAR_END, HT=high, NT=19_000)
    world.bill_on(day("01-08"), supply)
    return supply


def lump_sums():
    return sum(Item.objects.filter(kind="costs").values_list("amount", flat=True))


def test_a_result_on_two_items_is_one_row_and_costs_one_lump_sum():
    supply = bakery(22_000)
    payments.refund(supply.contract, day=day("01-12"))
    pay_ahead(supply, "01-13")
    world.read(supply, YEAR_END, HT=27_000, NT=19_000, today=day("01-14"))
    now = status(supply, day("01-15"))
    first, second = (row.amount for row in now.claims if row.item.billed_with)
    assert [row.amount for row in now.payments if row.item.billed_with] == [first + second]
    for on in ("02-05", "02-20"):
        step = reminders.remind(supply.contract, today=day(on))
    rows = step.document.content["claims"]
    assert [amount for name, _, amount in rows if "orrigiert" in name] == [first + second]
    assert lump_sums() == 40


def test_a_dunned_bill_that_is_corrected_costs_no_second_lump_sum():
    supply = bakery(27_000)
    pay_ahead(supply, "01-09")
    for on in ("01-29", "02-09"):
        reminders.remind(supply.contract, today=day(on))
    assert lump_sums() == 40
    world.read(supply, YEAR_END, HT=26_990, NT=19_000, today=day("02-11"))
    reminders.remind(supply.contract, today=day("03-09"))
    assert lump_sums() == 40
