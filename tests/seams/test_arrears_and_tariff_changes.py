"""A debtor changes tariff. The new contract starts on the first of a month."""

from decimal import Decimal
from importlib import import_module

import pytest
from django.apps import apps

from portal.arrears import contested, hardship, plans, prepayment, reminders, security, termination
from portal.arrears import disconnection as way
from portal.arrears.models import Case, PaymentPlan, Security, Step
from portal.base import triggers
from portal.demo import story, tariffs
from portal.journeys.money import arrears as journeys
from portal.ledger import items
from portal.rules.messages import Message, Refusal
from portal.staff.frame.cells import page_of
from portal.staff.frame.roles import Role
from portal.supplier import worklist
from tests import world
from tests.arrears.debtors import (
    announced,
    at,
    by_clerk,
    change_tariff,
    daily,
    day,
    debtor,
    disconnected,
    move,
    pay,
    post,
    refusal,
    threatened,
    titles,
    transfer,
)
from tests.staff import desk
from tests.web.visitor import Visitor, give_login

pytestmark = [pytest.mark.usefixtures("supplier"), pytest.mark.long]

upgrade = import_module("portal.arrears.migrations.0004_describe_stored_steps")


def changed(contract, on, start):
    new = change_tariff(contract, on)
    assert new.start_date == day(start)
    return new


def final_bill(contract, on, *, kwh):
    supply = contract.supplies.get()
    world.read(supply, supply.last_date, ET=10_000 + kwh)
    return world.bill_on(day(on), supply)


def test_a_debtor_who_changes_tariff_does_not_escape_the_threat():
    old = threatened(debtor())
    new = changed(old, "04-01", "05-01")
    assert "can be announced" in daily("05-04")
    bill = final_bill(old, "05-08", kwh=1200)
    assert bill.invoice.due_date == day("05-22")
    assert "paused" in refusal(way.announce, new, "05-22")
    assert "can be announced" in daily("05-26")
    announcement = by_clerk(way.announce, new, "05-26")
    post("05-26")
    assert by_clerk(way.order, old, announcement.named_date).case == Case.objects.get()
    assert "Ihr Strom bleibt an" not in titles(old) and world.faults() == []


def test_a_block_stays_and_both_contracts_show_it(clock):
    old = disconnected(debtor())
    new = changed(old, "05-20", "07-01")
    assert daily("06-30") == daily("07-02") == ""
    clock.move_to(story.at_nine(day("07-02")))
    visitor, clerk = Visitor(give_login(old.customer)), desk.clerk(Role.BILLING)
    for contract in (old, new):
        assert "523.53 €" in refusal(way.reconnect, contract, "07-02")
        assert "523,53 €" in visitor.open(f"/rueckstand/{contract.pk}/").text
        assert page_of(Case.objects.get()) in clerk.get(page_of(contract)).text
    transfer(new, "523.53", "07-02")
    desk.do(clerk, Case.objects.get(), "reconnect")
    assert not at(new, "07-02").is_cut_off
    assert not items.claims(new.pk).filter(kind="fee").exists()


def test_debts_on_two_contracts_get_one_case_one_reminder_and_one_fee():
    old = debtor()
    new = changed(old, "02-02", "03-01")
    first = new.items.filter(kind="instalment").first()
    daily(first.due_date.replace(day=20))
    (reminder,) = Step.objects.all()
    assert reminder.amount == 100 + first.amount and reminder.case.contract == new
    assert old.items.filter(kind="fee").count() + new.items.filter(kind="fee").count() == 1
    with pytest.raises(Refusal, match="gives time to pay"):
        reminders.remind(old, today=reminder.date)


def test_a_plan_goes_on_and_takes_in_the_final_bill():
    old = threatened(debtor())
    plans.agree(old, months=4, first_date=day("05-15"), today=day("03-25"))
    new = changed(old, "04-01", "05-01")
    pay(old, "100", "04-01")
    assert "plan is running" in refusal(way.threaten, new, "05-04")
    bill = final_bill(old, "05-08", kwh=1200)
    daily("05-08")
    assert bill.invoice.entry.item in PaymentPlan.objects.get(status="running").claims.all()
    assert at(new, "05-08").has_running_plan


def test_a_hardship_and_a_contested_sum_go_on():
    old = threatened(debtor())
    report = hardship.report(old, ground="health", account="Beatmung", today=day("03-25"))
    contested.exclude(old, ground="objection", amount=Decimal(50), today=day("03-25"))
    new = changed(old, "04-01", "05-01")
    assert at(new, "05-01").arrears == Decimal("257.46")  # 207.46 + April - 50
    assert "reported a hardship" in refusal(way.announce, new, "05-01")
    hardship.decide(report, until_date=day("08-31"), answer="", today=day("05-04"))
    assert "recognised until 2026-08-31" in refusal(way.threaten, new, "06-10")


def test_a_prepayment_is_asked_for_in_the_new_contracts_period():
    old = threatened(debtor())
    demanded = prepayment.demand(old, ground="doubt", explanation="Auskunft", today=day("03-25"))
    new = changed(old, "04-01", "05-01")
    daily("05-01")
    assert [claim.contract for claim in demanded.claims.all()] == [old, new]
    with pytest.raises(Refusal, match="already been demanded"):
        prepayment.demand(new, ground="arrears", today=day("05-02"))


def test_a_security_is_kept_beyond_the_old_contracts_final_bill():
    old = debtor(tariff=tariffs.SPECIAL)
    held = by_clerk(security.demand, old, "01-05", ground="doubt", explanation="Auskunft")
    pay(old, held.amount, "01-15")
    new = change_tariff(old, "01-20", to=tariffs.HOUSEHOLD)
    on = new.start_date.replace(day=8)
    final_bill(old, on, kwh=1200)
    assert "Return the security" not in daily(on)
    assert at(new, on).security.held == held.amount
    by_clerk(security.give_back, held, on)
    assert Security.objects.get().ended_date == on and world.faults() == []


def test_a_termination_for_cause_ends_the_contract_that_runs():
    old = threatened(debtor())
    pay(old, "207.46", "03-25")
    daily("03-25")  # the first breach
    new = changed(old, "04-01", "05-01")
    daily("07-20")
    by_clerk(termination.threaten, old, "07-21")
    post("07-21")
    step = by_clerk(journeys.terminate, old, "09-01")
    new.refresh_from_db()
    assert new.end_date == step.named_date


def test_a_termination_for_cause_drops_a_change_of_tariff_that_is_pending():
    old = threatened(debtor())
    pay(old, "207.46", "03-25")
    daily("03-25")  # the first breach
    daily("05-20")
    by_clerk(termination.threaten, old, "05-21")
    post("05-21")
    new = changed(old, "06-18", "08-01")
    step = by_clerk(journeys.terminate, new, "07-01")
    assert step.named_date < day("07-31") and at(new, "08-01").supplies == []


def test_the_upgrade_gives_stored_steps_the_address_of_their_day():
    contract = announced(debtor())
    move(contract, "04-28", out="05-10")
    order = Case.objects.get().steps.create(kind="order", date=day("05-15"), amount=0)
    Step.points.through.objects.all().delete()
    upgrade.describe_steps(apps, None)
    streets = [[point.street for point in step.points.all()] for step in Step.objects.all()]
    assert streets == [[], ["Musterweg 41"], ["Musterweg 41"], ["Neuweg 2"]]
    assert order.unnamed_points and "Call off" in daily("05-16")


def test_the_upgrade_joins_the_open_cases_of_one_chain():
    old = disconnected(debtor())
    new = changed(old, "05-20", "07-01")
    second = new.arrears_cases.create(opened_date=day("08-10"))
    second.steps.create(kind="reminder", date=day("08-10"), amount=100, level=1)
    first = old.arrears_cases.get()
    first.advice = "release"
    first.save()
    worklist.add(worklist.Kind.ARREARS, first, cause=Message("Lift"), due_date=day("07-01"))
    triggers.drop()
    upgrade.join_cases(apps, None)
    triggers.install()
    case = Case.objects.get(closed_date=None)
    assert case.is_disconnected and case.step_in_force("reminder").date == day("08-10")
    assert world.work(worklist.Kind.ARREARS) == []
