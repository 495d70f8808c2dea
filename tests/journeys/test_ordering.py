from dataclasses import replace
from datetime import date, timedelta
from decimal import Decimal

import pytest

from portal.contracts.models import MarketMessage, Order
from portal.customers.models import Customer, Mandate, User
from portal.daily import steps
from portal.demo import people, story, tariffs
from portal.journeys.market import answers
from portal.journeys.ordering import deciding, placing, verifying
from portal.rules.messages import Refusal
from portal.tariffs.models import Tariff
from tests import world
from tests.world import NOW, TODAY, work

pytestmark = pytest.mark.usefixtures("supplier")

FRIDAY = date(2026, 12, 11)


def confirmed(person=people.ERIKA, **wishes):
    order = story.order(person, FRIDAY)
    Order.objects.filter(pk=order.pk).update(**wishes)
    return deciding.confirm(order, by=None, now=story.at_nine(FRIDAY))


def test_the_same_form_sent_twice_makes_one_order():
    first, second = people.ERIKA.application(), people.ERIKA.application()
    second.order.key = first.order.key
    assert placing.place(first, now=NOW) == placing.place(second, now=NOW)
    assert (Customer.objects.count(), Mandate.objects.count()) == (1, 1)


def test_a_mandate_keeps_what_was_agreed_when_and_by_whom():
    order = placing.place(replace(people.ERIKA.application(), origin="192.0.2.1"), now=NOW)
    mandate = order.mandate
    assert (mandate.signed_at, mandate.signed_by) == (
        NOW,
        f"Erika Mustermann, {people.ERIKA.email}, 192.0.2.1",
    )
    assert "Stadtwerke Musterstadt GmbH" in mandate.wording


def test_staff_see_an_order_only_once_its_address_is_verified():
    order = placing.place(people.ERIKA.application(), now=NOW)
    with pytest.raises(Refusal, match="cannot be decided"):
        deciding.confirm(order, by=None, now=NOW)
    assert not work("order")
    verifying.verify(
        verifying.order_for(verifying.token_for(order)), password="ein langes Wort", now=NOW
    )
    assert [item.subject for item in work("order")] == [order]


def test_a_login_opened_by_a_stranger_loses_its_password_to_the_addresss_owner():
    User.objects.create_user(people.ERIKA.email.upper(), "the stranger's")
    order = placing.place(people.ERIKA.application(), now=NOW)
    user = verifying.verify(order, password="ein langes Wort", now=NOW)
    assert (User.objects.count(), user.check_password("the stranger's")) == (1, False)


def test_an_order_under_someone_elses_verified_address_does_not_reach_their_login():
    story.order(people.ERIKA, TODAY)
    order = placing.place(people.ERIKAS_HEAT_PUMP.application(), now=NOW)
    assert (order.status, order.customer.user) == ("unverified", None)


def test_an_order_that_nobody_verifies_expires():
    order = placing.place(people.ERIKA.application(), now=NOW)
    steps.abandoned_orders(TODAY + timedelta(days=29))
    with pytest.raises(Refusal, match="no longer stands"):
        verifying.verify(order, password="ein langes Wort", now=NOW)


def test_a_consumer_is_supplied_only_after_the_withdrawal_period():
    assert confirmed().start_date == date(
        2026, 12, 29
    )  # day 14 is Christmas, so it ends on the 28th


def test_an_early_start_waits_only_for_the_grid_operator():
    assert confirmed(wants_early_start=True).start_date == date(2026, 12, 15)


def test_a_business_has_no_withdrawal_period_to_wait_for():
    contract = confirmed(person=people.BAKERY)
    assert (contract.start_date, contract.is_household) == (date(2026, 12, 15), False)


def test_supply_starts_after_an_old_contract_that_is_already_cancelled():
    assert confirmed(old_contract_end_date=date(2027, 2, 28)).start_date == date(2027, 3, 1)


def test_the_contract_binds_the_prices_of_the_order_and_not_later_ones():
    order = story.order(people.ERIKA, FRIDAY)
    Tariff.objects.get(slug=tariffs.HOUSEHOLD).sheets.create(valid_from=FRIDAY)
    assert deciding.confirm(order, by=None, now=NOW).sheet_on(TODAY) == order.sheet


def test_a_heat_pump_gets_module_1_without_a_choice_and_module_3_only_with_a_smart_meter():
    assert (
        confirmed(person=people.ERIKAS_HEAT_PUMP).supplies.get().module_on(date(2027, 1, 1)) == "1"
    )
    application = people.ERIKAS_HEAT_PUMP.application()
    application.order.module = "1+3"
    with pytest.raises(Refusal, match="smart meter"):
        placing.place(application, now=NOW)


@pytest.mark.long
def test_a_meter_that_another_contract_supplies_cannot_be_confirmed():
    confirmed()
    with pytest.raises(Refusal, match="V200001 still supplies this meter"):
        confirmed(person=replace(people.JANE, serial=people.ERIKA.serial))


def test_a_declined_order_says_why_and_voids_its_mandate():
    order = story.order(people.ERIKA, TODAY)
    deciding.decline(order, reason="Vorkassezähler", by=None, now=NOW)
    assert "Vorkassezähler" in world.last_mail(people.ERIKA.email).text
    assert (Mandate.objects.get().is_usable, work("order")) == (False, [])


@pytest.mark.long
def test_an_old_supplier_who_lets_go_later_moves_the_start_and_the_instalments():
    contract = confirmed(gives_power_of_attorney=True)
    answers.record(
        MarketMessage.objects.get(kind="cancel_old"),
        is_confirmed=True,
        confirmed_date=date(2027, 3, 31),
        today=TODAY,
    )
    supply = contract.supplies.get()
    assert supply.first_date == date(2027, 4, 1)
    assert [row.effective_date for row in MarketMessage.objects.filter(status="to_send")] == [
        date(2027, 4, 1)
    ]
    assert world.instalments_of(supply)[0] == (date(2027, 4, 1), Decimal(103))


def test_a_start_in_a_mistyped_year_is_refused():
    with pytest.raises(Refusal, match="check the year"):
        confirmed(wished_start_date=date(2062, 1, 1))
