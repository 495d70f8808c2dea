"""Withdrawing from a change of tariff brings the old contract back, as if it had never ended."""

from datetime import date, timedelta
from decimal import Decimal

import pytest

from portal.daily import steps
from portal.demo import tariffs
from portal.journeys.changes import planning
from portal.journeys.ending import declarations
from portal.journeys.ending.matching import Match
from portal.ledger import payments
from portal.rules.messages import Refusal
from tests import world
from tests.seams.chains import (
    MONDAY,
    THURSDAY,
    TUESDAY,
    again,
    asked,
    clerk,
    declare,
    ends,
    erika_switching,
    for_grid,
    letter,
    move,
    supplied,
    switch,
    undo,
)

pytestmark = [pytest.mark.usefixtures("supplier"), pytest.mark.long]

START, JUNE_30, JULY = date(2025, 1, 1), date(2025, 6, 30), date(2025, 7, 1)
JULY_31, AUGUST = date(2025, 7, 31), date(2025, 8, 1)


def accept_late(contract, day):
    declaration = declare(contract, "withdrawal", day)
    assert declaration.status == "to_check"
    declarations.accept(declaration, Match(contract=contract), by=clerk(), today=day)
    return declaration


@pytest.mark.parametrize("quoted", ["old", "new", "customer"])
def test_the_old_contract_and_its_instalments_go_on_under_any_number(quoted):
    old = world.supply_since().contract
    before = asked(old)
    new = switch(old, tariffs.SPECIAL)
    number = {"old": old, "new": new, "customer": old.customer}[quoted].number
    assert declare(old, "withdrawal", reference=number).contract == new
    assert (supplied(old), for_grid()) == ([(old, START, None)], [])
    assert (asked(old), asked(new)) == (before, [])
    assert "01.07.2025" in letter(old)  # the debits are announced again


@pytest.mark.parametrize(("paid_for", "refund"), [("old", 0), ("new", 50)])
def test_only_what_was_paid_for_the_new_contract_is_refunded(paid_for, refund):
    old, new = erika_switching()
    world.pay_all_due(old.supplies.get(), JUNE_30)
    payments.receive({"old": old, "new": new}[paid_for], Decimal(50), day=TUESDAY)
    declare(new, "withdrawal", THURSDAY)
    assert payments.promised_amount(old) == refund


def test_a_cancellation_that_the_new_term_held_up_counts_under_the_old_terms():
    old, new = erika_switching()
    declare(old)
    withdrawal = declare(new, "withdrawal", THURSDAY)
    day = date(2025, 7, 3)  # a month from its receipt
    assert (supplied(old), for_grid()) == ([(old, START, day)], [("end", day, old)])
    assert "läuft bis zum 03.07.2025" in letter(old)
    undo(withdrawal)
    assert supplied(old) == [(old, START, JUNE_30), (new, JULY, date(2026, 6, 30))]
    assert for_grid() == [("end", date(2026, 6, 30), new)]


def test_a_move_booked_on_the_new_contract_passes_to_the_old_one():
    old, new = erika_switching()
    report = move(old, JULY_31)
    before = supplied(old), for_grid()
    withdrawal = declare(new, "withdrawal", THURSDAY)
    assert supplied(old) == [(old, START, JULY_31), (old, AUGUST, None)]
    assert for_grid() == [("end", JULY_31, old), ("start", AUGUST, old)]
    report.refresh_from_db()
    assert (report.contract, report.new_supply.contract, asked(new)) == (old, old, [])
    undo(withdrawal)
    assert (supplied(old), for_grid()) == before


def test_after_the_old_final_bill_the_old_contract_bills_on_from_there():
    old, new = erika_switching()
    supply = old.supplies.get()
    world.read(supply, JUNE_30, ET=11_500)
    assert world.bill_on(date(2025, 7, 8), supply).is_final
    accept_late(new, date(2025, 7, 10))
    assert (supplied(old), for_grid(), asked(new)) == ([(old, START, None)], [], [])
    assert "zählt als Zwischenrechnung" in letter(old)
    last_date = world.fresh(supply).period_last_date
    world.read(supply, last_date, ET=12_900)
    bill = world.bill_on(last_date + timedelta(days=8), supply)
    assert (bill.first_date, bill.kwh, bill.is_final) == (JULY, 12_900 - 11_500, False)
    assert not world.faults()


def test_the_first_of_two_changes_can_be_withdrawn_alone():
    old, new = erika_switching()
    third = switch(new, tariffs.HOUSEHOLD)
    withdrawal = declare(new, "withdrawal")
    assert supplied(old) == [(old, START, date(2026, 6, 30)), (third, date(2026, 7, 1), None)]
    undo(withdrawal)
    assert ends(old, new, third) == [JUNE_30, date(2026, 6, 30), None]


def test_withdrawing_from_both_changes_leaves_the_first_contract():
    old, new = erika_switching()
    third = switch(new, tariffs.HOUSEHOLD)
    declare(new, "withdrawal")
    declare(third, "withdrawal")
    assert (supplied(old), asked(third)) == ([(old, START, None)], [])


def test_a_withdrawal_cannot_be_undone_once_another_change_has_been_ordered():
    old, new = erika_switching()
    withdrawal = declare(new, "withdrawal")
    other = switch(again(old), tariffs.SPECIAL, TUESDAY)
    with pytest.raises(Refusal, match=other.number):
        undo(withdrawal)


def test_the_first_contract_cannot_be_withdrawn_from_under_a_running_successor():
    old, new = erika_switching()
    with pytest.raises(Refusal, match=f"{new.number} has taken its place"):
        accept_late(old, AUGUST)


@pytest.mark.parametrize("is_released_first", [True, False])
def test_a_price_change_that_passed_the_old_contract_by_reaches_it_after_all(is_released_first):
    old = world.supply_since().contract
    change = world.price_rise(old.tariff_on(MONDAY), AUGUST)
    if is_released_first:
        planning.release(change, today=MONDAY)
    new = switch(old, tariffs.SPECIAL)
    if not is_released_first:
        planning.release(change, today=MONDAY)
    steps.changes(MONDAY)
    assert not old.notices.exclude(status="dropped").exists()
    declare(new, "withdrawal")
    steps.changes(TUESDAY)
    world.dispatch(TUESDAY)
    steps.changes(TUESDAY)
    assert again(old).sheet_on(AUGUST) == change.sheet
