from datetime import date
from decimal import Decimal

import pytest

from portal.arrears import dunning_run, penalty, prepayment, reminders, security
from portal.arrears.models import Security
from portal.demo import people, story, tariffs
from portal.ledger import reports
from portal.ledger.models import Account, RefundPromise
from portal.rules.messages import Refusal
from portal.rules.periods import Period
from portal.staff.frame.roles import Role
from portal.tariffs.models import ChargeRate, Terms
from tests import world
from tests.arrears.debtors import (
    at,
    by_clerk,
    daily,
    day,
    debtor,
    faults,
    last_letter,
    last_mail,
    pay,
    post,
)
from tests.staff import desk

pytestmark = pytest.mark.usefixtures("supplier")
DOUBT = {"ground": "doubt", "explanation": "Insolvenzantrag"}


def asked(contract):
    return [(item.due_date, item.open_amount) for item in contract.items.filter(open_amount__gt=0)]


@pytest.mark.long
def test_a_prepayment_brings_the_last_instalments_forward_and_the_bill_deducts_it():
    contract = debtor()
    demand = prepayment.demand(contract, **DOUBT, today=day("01-05"))
    assert (asked(contract)[0], asked(contract)[-1]) == ((day("01-19"), 200), (day("10-01"), 100))
    assert "Insolvenzantrag" in world.pdf_text(last_letter(contract))
    supply = contract.supplies.get()
    world.pay_all_due(supply, day("12-31"))
    world.read(supply, day("12-31"), ET=13_000)
    assert world.bill_on(date(2027, 1, 8), supply).invoice.prepaid == 1100
    for _ in range(2):
        dunning_run.run(date(2027, 1, 9))
    assert demand.claims.count() == 2
    assert faults() == []


def test_prepayment_and_security_need_a_ground_that_the_terms_know():
    contract = debtor(people.BAKERY, "1000.00")
    for ground in ("doubt", "arrears", "defaults"):
        with pytest.raises(Refusal, match="do not allow"):
            prepayment.demand(contract, ground=ground, explanation="So", today=day("01-20"))
    assert prepayment.demand(contract, ground="arrears", today=day("02-10")).amount == 1000
    with pytest.raises(Refusal, match="already been demanded"):
        by_clerk(security.demand, contract, "02-10", ground="arrears")
    with pytest.raises(Refusal, match="no security"):
        by_clerk(security.demand, debtor(), "02-10", **DOUBT)


@pytest.mark.long
def test_cash_is_drawn_on_after_a_warning_and_returned_with_interest():
    contract = debtor(tariff=tariffs.SPECIAL, instalment="1000.00")
    given = by_clerk(security.demand, contract, "01-05", **DOUBT)
    assert "has not arrived" in daily("01-20")
    assert at(contract, "01-20").arrears == 0
    pay(contract, "2000", "01-21")
    with pytest.raises(Refusal, match="must come first"):
        by_clerk(security.draw, contract, "02-09")
    by_clerk(security.warn, contract, "02-09")
    post("02-09")
    pay(contract, "1000", "03-01")
    with pytest.raises(Refusal, match="lawful from 2026-03-14"):
        by_clerk(security.draw, contract, "03-13")
    assert by_clerk(security.draw, contract, "03-14").amount == 1000
    assert at(contract, "03-14").arrears == 0
    assert reports.balance(Account.DEPOSITS) == -1000
    # At 1.27 %: 52 days on 2,000 are 3.62, and 17 days on 1,000 are 0.59.
    by_clerk(security.give_back, given, "03-31")
    assert "dazu 4,21 € Zinsen" in last_mail(contract)
    assert at(contract, "03-31").credit == Decimal("1004.21")
    assert RefundPromise.objects.get().due_date == day("04-14")
    assert reports.balance(Account.DEPOSITS) == 0
    assert faults() == []
    with pytest.raises(Refusal, match="already been returned"):
        by_clerk(security.give_back, given, "03-31")


def test_returning_a_security_that_was_never_paid_pays_nothing_out():
    contract = debtor(tariff=tariffs.SPECIAL)
    by_clerk(security.give_back, by_clerk(security.demand, contract, "01-05", **DOUBT), "01-25")
    assert not contract.items.exclude(kind="instalment").exclude(open_amount=0)
    assert reports.balance(Account.DEPOSITS) == 0


def test_verify_finds_a_security_that_ended_without_being_paid_back():
    by_clerk(security.demand, debtor(tariff=tariffs.SPECIAL), "01-05", **DOUBT)
    assert faults() == []
    Security.objects.update(ended_date=day("01-06"))
    assert faults() == ["The books hold 200.00 € of securities, but 0.00 € are held or asked for."]


@pytest.mark.long
def test_a_guarantee_raises_the_threshold_and_moves_no_money_by_itself():
    contract = debtor(people.BAKERY, "1000.00")
    reminders.remind(contract, today=day("03-16"))
    given = by_clerk(security.demand, contract, "03-16", ground="defaults")
    assert at(contract, "03-17").threshold == 100
    security.receive_guarantee(given, guarantor="Musterbank", today=day("03-18"))
    assert at(contract, "03-18").threshold == 2100
    by_clerk(security.warn, contract, "04-13")
    post("04-13")
    assert by_clerk(security.draw, contract, "04-25").amount == 2000
    assert at(contract, "04-25").arrears == Decimal("3095.76")


def test_a_penalty_is_worked_out_from_the_contracts_price():
    contract = debtor(tariff=tariffs.SPECIAL)
    supply, april = contract.supplies.get(), Period(day("04-01"), day("04-30"))
    found = {"period": april, "finding": "Zähler überbrückt"}
    claim = by_clerk(penalty.for_theft, supply, "05-04", kw=Decimal(2), hours=10, **found)
    assert claim.amount == Decimal("163.80")  # 600 kWh at 27.30 ct
    assert "2 kW für 10 Stunden am Tag" in world.pdf_text(last_letter(contract))
    shortfall = Decimal("41.30")
    claim = by_clerk(penalty.for_false_data, supply, "05-04", shortfall=shortfall, **found)
    assert claim.amount == Decimal("82.60")
    with pytest.raises(Refusal, match="must lie between"):
        by_clerk(penalty.for_false_data, supply, "04-29", shortfall=shortfall, **found)
    assert faults() == []


@pytest.mark.parametrize(
    ("net", "is_promised", "expected"),
    [("3.53", True, ["-0.53"]), ("7.53", True, ["0.53"]), ("3.53", False, [])],
)
@pytest.mark.long
def test_a_grid_charge_changed_with_hindsight_bears_the_base_rate(
    net, is_promised, expected, clock
):
    if not is_promised:
        Terms.objects.update(grid_corrections_bear_interest=False)
    supply = world.supply_since(person=people.ERIKAS_HEAT_PUMP)
    world.read(supply, date(2025, 12, 31), ET=14_000)
    assert world.bill_on(day("01-08"), supply).invoice.due_date == day("01-22")
    rate = ChargeRate.objects.get(charge__code="grid-energy", valid_from__year=2025, net="5.53")
    clock.move_to(story.at_nine(day("06-30")))
    clerk, typed = desk.clerk(Role.BILLING), net.replace(".", ",")
    shown = desk.preview(clerk, rate.charge, "replace_rate", rate=rate.pk, net=typed)
    # 4,000 kWh × 2 ct are 95.20 with VAT, for 159 days at 1.27 %.
    assert ("0,53" in desk.words(shown)) == is_promised
    desk.confirm(clerk, shown)
    assert [str(item.amount) for item in supply.contract.items.filter(kind="interest")] == expected
    if expected:
        who = "erhalten Sie von uns" if expected == ["-0.53"] else "zahlen Sie uns"
        assert f"{who} 0,53 € Zinsen" in last_mail(supply.contract)
    assert supply.bills.count() == 2
    assert faults() == []
