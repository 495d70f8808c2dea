"""Every way of ending, while a change of tariff is pending."""

from datetime import date

import pytest

from portal.contracts.models import Change, MarketMessage, Notice
from portal.daily import steps
from portal.demo import people, story, tariffs
from portal.journeys.changes import objections, planning
from portal.journeys.ending import declarations, termination
from portal.journeys.ending.matching import Match
from portal.journeys.market import answers, rejections
from portal.journeys.ordering import deciding
from portal.ledger import items, payments
from portal.ledger.models import RefundPromise
from portal.rules.messages import Refusal
from portal.rules.periods import DAY
from portal.staff.frame.roles import Role
from tests import world
from tests.seams import accounts
from tests.seams.chains import (
    MONDAY,
    OUTSIDE,
    THURSDAY,
    TUESDAY,
    again,
    asked,
    clerk,
    declare,
    ends,
    erika_switching,
    for_grid,
    jane_switching,
    letter,
    move,
    send_to_grid,
    supplied,
    switch,
    undo,
)
from tests.staff import desk
from tests.web.visitor import Visitor

pytestmark = [pytest.mark.usefixtures("supplier"), pytest.mark.long]

START, NEW_YEAR, YEAR_END = date(2025, 1, 1), date(2026, 1, 1), date(2025, 12, 31)
JUNE_20, JUNE_30, JULY, JULY_31 = (date(2025, *day) for day in [(6, 20), (6, 30), (7, 1), (7, 31)])
AUGUST = date(2025, 8, 1)
either_number = pytest.mark.parametrize("quoted", [0, 1], ids=["old number", "new number"])


def raise_price(contract, day=AUGUST):
    world.announce(world.price_rise(contract.tariff_on(MONDAY), day), MONDAY)


def transfer(contract, day):
    tariff = contract.tariff_on(day)
    return Change.objects.create(
        kind="transfer", tariff=tariff, new_supplier="Nachbarwerke", wished_date=day, reason="…"
    )


def assert_ended(old, new, day):
    assert supplied(old) == [(old, START, day)]
    assert ends(old, new) == [day, new.start_date - DAY]
    assert for_grid() == [("end", day, old)]
    assert not asked(new) and all(due_date <= day for due_date, _ in asked(old))


@either_number
def test_cancelling_over_a_price_rise_ends_the_running_contract_the_day_before(quoted):
    old, new = chain = jane_switching()
    raise_price(old)
    assert declare(chain[quoted], "change").status == "effective"
    assert_ended(old, new, JULY_31)
    assert old.price_bindings.count() == 1
    assert old.number in world.last_mail(old.customer.email).subject
    assert f"We charge nothing under contract {new.number}" in letter(old)


@either_number
def test_an_ordinary_cancellation_for_the_end_of_the_term_drops_the_change(quoted):
    old, new = chain = jane_switching()
    declare(chain[quoted])
    assert_ended(old, new, YEAR_END)


def test_the_customer_number_alone_finds_a_chain():
    old, new = jane_switching()
    assert declare(old, reference=old.customer.number).status == "effective"
    assert_ended(old, new, YEAR_END)


def test_the_old_number_still_counts_once_the_new_tariff_runs():
    old, new = erika_switching()
    declare(old, day=AUGUST)
    assert ends(old, new) == [JUNE_30, date(2026, 6, 30)]  # the new first term of 12 months


def test_notice_that_runs_past_the_switch_falls_under_the_new_terms_and_says_so():
    old, new = erika_switching()
    declare(old)  # a month from 3 June is 3 July
    assert for_grid() == [("end", date(2026, 6, 30), new)]
    assert "Ab dem 01.07.2025 gilt Ihr neuer Tarif" in letter(old)
    assert "noch bis zum 16.06.2025 widerrufen" in letter(old)


def test_a_cancellation_that_came_before_the_order_is_not_held_up_by_the_new_term():
    old, new = erika_switching()
    declare(old, day=date(2025, 6, 1), today=TUESDAY)
    assert ends(old, new) == [JUNE_30, JULY]


def test_a_price_rise_on_the_day_of_the_switch_still_lets_the_customer_leave():
    old = world.supply_since().contract
    raise_price(old)
    new = switch(old, tariffs.SPECIAL, date(2025, 6, 20))  # withdrawal until 4 July
    assert new.start_date == AUGUST
    declare(old, "change", date(2025, 7, 10))
    assert_ended(old, new, JULY_31)


def test_a_price_rise_that_the_switch_overtakes_is_no_evident_ground():
    old = world.supply_since().contract
    raise_price(old)
    switch(old, tariffs.SPECIAL)
    assert declare(old, "change").status == "to_check"


@either_number
def test_a_cause_that_staff_accept_ends_the_running_contract(quoted):
    old, new = chain = erika_switching()
    declaration = declare(old, "cause", wished_date=JUNE_20)
    declarations.accept(declaration, Match(contract=chain[quoted]), by=clerk(), today=THURSDAY)
    assert_ended(old, new, JUNE_20)


@either_number
def test_cancelling_for_a_move_ends_the_running_contract(quoted):
    old, new = chain = jane_switching()
    declaration = declare(chain[quoted], "move", wished_date=JUNE_20, new_postcode=OUTSIDE)
    assert declaration.status == "effective"
    assert_ended(old, new, JUNE_20)  # her two weeks' notice ran out on 17 June
    assert MarketMessage.objects.last().is_move


@pytest.mark.long
@either_number
def test_staff_can_record_a_cancellation_for_a_move(quoted, clock):
    old, new = chain = erika_switching()
    clock.move_to(story.at_nine(TUESDAY))
    facts = {"kind": "move", "wished_date": JUNE_20.isoformat(), "new_postcode": OUTSIDE}
    desk.do(desk.clerk(Role.SERVICE), chain[quoted], "record_declaration", **facts)
    assert_ended(old, new, JUNE_20)


def test_staff_are_told_to_take_the_dropped_contracts_debit_out_of_a_file():
    old, new = erika_switching()
    world.pay_all_due(old.supplies.get(), JUNE_20)
    file = accounts.debit_file(JULY)
    assert file.instructions.get().item.contract == new
    move(old, JUNE_30, OUTSIDE, day=date(2025, 6, 26))
    (item,) = (each for each in world.work("bank_file") if each.subject == file)
    assert f"Contract {new.number} no longer owes" in item.cause_en


def test_a_move_away_after_the_switch_ends_the_new_contract():
    old, new = erika_switching()
    move(old, JULY_31, OUTSIDE)
    assert supplied(old) == [(old, START, JUNE_30), (new, JULY, JULY_31)]
    assert for_grid() == [("end", JULY_31, new)]


@either_number
@pytest.mark.parametrize(("last", "first"), [(JUNE_20, date(2025, 6, 21)), (JUNE_30, JULY)])
def test_a_move_before_the_switch_takes_the_running_contract_along(quoted, last, first):
    old, new = chain = erika_switching()
    assert move(chain[quoted], last).status == "continued"
    assert supplied(old) == [(old, START, last), (old, first, None)]
    assert for_grid() == [("end", last, old), ("start", first, old)]
    assert not asked(new)
    assert "Ihr Tarifwechsel zum 01.07.2025 findet nicht statt" in letter(old)


def test_a_change_that_a_move_overtook_does_not_come_back_with_an_undone_cancellation():
    old, _ = erika_switching()
    move(old, JUNE_20)
    before = supplied(old), for_grid()
    undo(declare(old))
    assert (supplied(old), for_grid()) == before
    assert switch(again(old), tariffs.SPECIAL, THURSDAY).start_date == JULY


def test_two_homes_over_the_switch_are_both_supplied_in_both_tariffs():
    old, new = erika_switching()
    move(old, JULY_31, move_in_date=JUNE_20)
    assert supplied(old) == [
        (old, START, JUNE_30),
        (old, JUNE_20, JUNE_30),
        (new, JULY, JULY_31),
        (new, JULY, None),
    ]
    assert for_grid() == [("end", JULY_31, new), ("start", JUNE_20, old)]


def test_a_move_without_an_offer_in_time_ends_the_running_contract():
    old, new = jane_switching()
    move(new, JUNE_20, meter_number="")
    steps.moves(date(2025, 6, 18))
    assert_ended(old, new, date(2025, 7, 15))  # six weeks from 3 June, §41b(5) EnWG


@either_number
def test_the_suppliers_notice_ends_the_running_contract(quoted):
    old, new = chain = jane_switching()
    assert termination.terminate(chain[quoted], reason="", today=TUESDAY) == YEAR_END
    assert_ended(old, new, YEAR_END)
    termination.terminate(
        chain[quoted], reason="Grund", for_cause=True, wished_date=JUNE_20, today=TUESDAY
    )
    assert_ended(old, new, JUNE_20)


def test_two_changes_in_a_row_are_both_dropped_and_both_come_back():
    old, new = erika_switching()
    third = switch(new, tariffs.HOUSEHOLD)
    before = supplied(old), asked(new), asked(third)
    declaration = declare(third, "move", wished_date=JUNE_20, new_postcode=OUTSIDE)
    assert_ended(old, new, JUNE_20)
    assert not asked(third)
    undo(declaration)
    assert (supplied(old), asked(new), asked(third), for_grid()) == (*before, [])


def test_what_was_paid_ahead_on_the_dropped_contract_is_refunded():
    old, new = jane_switching()
    world.pay_all_due(old.supplies.get(), MONDAY)
    first = items.claims(new.pk).filter(contract=new).first()
    payments.receive(new, first.amount, day=MONDAY, towards=[first])
    declare(old)
    assert items.credit_of(new.pk) == first.amount
    assert RefundPromise.objects.get().due_date == date(2025, 6, 17)
    assert f"You get {first.amount} € back by 17 Jun 2025." in letter(old)


class TestUndoing:
    def test_everything_comes_back_and_the_price_rise_is_announced_anew(self):
        old, new = jane_switching()
        raise_price(old)
        before = supplied(old), asked(new)
        undo(declare(old, "change"))
        assert (supplied(old), asked(new), for_grid()) == (*before, [])
        assert ends(old, new) == [YEAR_END, None]
        assert asked(old)[-1][0] > JULY_31
        assert old.notices.get().status == "planned"
        assert f"your new tariff applies, under contract {new.number}" in letter(old)

    def test_an_end_that_the_grid_operator_knows_is_followed_by_a_start(self):
        old, new = jane_switching()
        declaration = declare(old)
        send_to_grid(TUESDAY)
        undo(declaration)
        assert for_grid() == [("start", NEW_YEAR, new)]

    def test_an_earlier_cancellation_of_the_new_contract_stays(self):
        old, new = erika_switching()
        declare(new)
        undo(declare(old, "move", wished_date=JUNE_20, new_postcode=OUTSIDE))
        assert supplied(old) == [(old, START, JUNE_30), (new, JULY, date(2026, 6, 30))]
        assert for_grid() == [("end", date(2026, 6, 30), new)]

    @pytest.mark.parametrize("kind", ["ordinary", "withdrawal"])
    def test_it_never_lifts_a_later_termination(self, kind):
        old, new = erika_switching()
        declaration = declare(new, kind)
        termination.terminate(old, reason="…", for_cause=True, wished_date=JUNE_20, today=TUESDAY)
        with pytest.raises(Refusal, match="ended for another reason"):
            undo(declaration)
        assert ends(old) == [JUNE_20]

    def test_a_home_that_is_being_left_keeps_its_last_day(self):
        old = world.supply_since().contract
        move(old, JULY_31)
        before = supplied(old)
        undo(declare(old))
        assert supplied(old) == before


class TestTransfer:
    def test_it_drops_the_change_until_the_customer_objects(self):
        old, new = erika_switching()
        third = switch(new, tariffs.HOUSEHOLD)
        last = switch(third, tariffs.SPECIAL)
        assert last.start_date == date(2026, 8, 1)
        world.announce(transfer(third, date(2026, 7, 15)), date(2026, 5, 4))
        assert ends(third, last) == [date(2026, 7, 14), date(2026, 7, 31)]
        assert not asked(last) and "Nachbarwerke" in letter(old)
        objections.object_to(third.notices.get(), today=date(2026, 5, 11))
        assert ends(third, last) == [date(2026, 7, 31), None]
        assert asked(last) and not for_grid()

    def test_one_for_a_day_after_the_switch_leaves_the_new_contract_alone(self):
        old = world.supply_since().contract
        change = transfer(old, AUGUST)
        planning.release(change, today=MONDAY)
        steps.changes(MONDAY)
        new = switch(old, tariffs.SPECIAL)
        world.dispatch(MONDAY)
        steps.changes(MONDAY)
        assert (ends(old, new), old.notices.get().status) == ([JUNE_30, None], "dropped")

    def test_cancelling_over_it_keeps_the_end(self):
        old = world.supply_since().contract
        world.announce(transfer(old, AUGUST), MONDAY)
        declare(old, "change", wished_date=JULY_31)
        assert (ends(old), Notice.objects.get().status) == ([JULY_31], "dropped")


class TestBeforeSupplyBegins:
    @pytest.fixture
    def chain(self):
        order = story.order(people.ERIKA, MONDAY, start_date=date(2025, 6, 25))
        old = deciding.confirm(order, by=None, now=story.at_nine(MONDAY))
        return old, switch(old, tariffs.SPECIAL)

    def test_withdrawing_from_the_first_contract_drops_the_change_until_undone(self, chain):
        old, new = chain
        before = supplied(old), for_grid(), asked(new)
        declaration = declare(old, "withdrawal")
        assert (supplied(old), for_grid(), asked(new)) == ([], [], [])
        assert "findet nicht statt" in letter(old)
        undo(declaration)
        assert (supplied(old), for_grid(), asked(new)) == before

    def test_a_rejected_start_that_is_given_up_drops_the_change(self, chain):
        old, new = chain
        start = MarketMessage.objects.get(kind="start")
        answers.record(start, is_confirmed=False, text="Unbekannt", today=TUESDAY)
        rejections.give_up_start(start.supply, reason="…", by=clerk(), today=TUESDAY)
        assert (supplied(old), asked(old), asked(new)) == ([], [], [])
        assert ends(old, new) == [date(2025, 6, 24), JUNE_30]

    def test_a_start_confirmed_for_after_the_switch_drops_the_change(self, chain):
        old, new = chain
        start = MarketMessage.objects.get(kind="start")
        answers.record(start, is_confirmed=True, confirmed_date=AUGUST, today=TUESDAY)
        assert (supplied(old), asked(new)) == ([(old, AUGUST, None)], [])


def test_the_pages_of_both_contracts_say_that_the_change_is_dropped(clock):
    old, new = erika_switching()
    clock.move_to(story.at_nine(THURSDAY))
    move(old, JUNE_20, OUTSIDE)
    visitor = Visitor(old.customer.user)
    assert "neuer Tarif" not in visitor.open(f"/vertrag/{old.pk}/").text
    assert "Dieser Tarifwechsel findet nicht statt" in visitor.open(f"/vertrag/{new.pk}/").text
    assert new.number not in visitor.open("/kuendigen/").text
    overview = visitor.open("/uebersicht/").text
    assert "bis 20.06.2025" in overview and "30.06.2025" not in overview
