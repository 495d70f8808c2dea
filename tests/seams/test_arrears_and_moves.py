"""A debtor at Musterweg 41 moves to Neuweg 2."""

from dataclasses import replace

import pytest

from portal.arrears import checks
from portal.arrears import disconnection as way
from portal.arrears.models import Case
from portal.demo import arrears, people, story
from portal.ledger import items
from tests import world
from tests.arrears.debtors import (
    announced,
    at,
    by_clerk,
    daily,
    day,
    debtor,
    disconnected,
    move,
    post,
    refusal,
    threatened,
    titles,
)
from tests.money import books
from tests.web.visitor import Visitor, give_login

pytestmark = [pytest.mark.usefixtures("supplier"), pytest.mark.long]


def streets(step):
    return [point.street for point in step.points.all()]


def test_no_order_follows_for_a_home_that_the_letters_did_not_name():
    contract = announced(debtor())
    move(contract, "04-28", out="05-10")
    assert "names Musterweg 41" in refusal(way.order, contract, "05-15")
    assert daily("05-15") == ""
    assert "Ihr Strom bleibt an" not in titles(contract)
    assert "erneut androhen" in books.mail("Unsere Androhung vom 24.03.2026 gilt nicht mehr")
    assert "must come first" in refusal(way.announce, contract, "05-15")


def test_the_new_home_gets_its_own_threat_with_its_own_four_weeks():
    contract = announced(debtor())
    move(contract, "04-28", out="05-10")
    assert streets(by_clerk(way.threaten, contract, "05-18")) == ["Neuweg 2"]
    post("05-18")  # arrives on 22 May, and four weeks end on 19 June
    assert "lawful from 2026-06-20" in refusal(way.announce, contract, "06-19")
    announcement = by_clerk(way.announce, contract, "06-22")
    post("06-22")
    assert streets(by_clerk(way.order, contract, announcement.named_date)) == ["Neuweg 2"]
    assert world.faults() == []


def test_no_day_is_announced_on_which_the_next_tenant_lives_there():
    contract = threatened(debtor())
    move(contract, "04-20", out="05-10")
    assert "On 2026-05-15 we no longer supply" in refusal(way.announce, contract, "04-27")


def test_an_order_is_called_off_when_the_debtor_has_left_and_costs_them_nothing():
    contract = announced(debtor())
    move(contract, "05-04", out="05-17")
    assert streets(by_clerk(way.order, contract, "05-15")) == ["Musterweg 41"]
    assert "Call off" in daily("05-18")
    by_clerk(way.record_disconnection, contract, "05-19", day=day("05-18"))
    assert "lift our block" in daily("05-19")
    by_clerk(way.reconnect, contract, "05-19")
    assert contract.items.filter(kind="fee").count() == 1  # the reminder's
    assert "Ihr Strom ist gesperrt" not in titles(contract)


def test_a_block_stays_behind_and_is_lifted_for_the_next_tenant(clock):
    contract = disconnected(debtor())
    move(contract, "05-20", out="06-30")
    sven = arrears.SVEN
    tenant = replace(people.JANE, serial=sven.serial, street=sven.street, tariff=sven.tariff)
    next_supply = story.join(tenant, day("07-01"), day("06-01"))
    assert next_supply.point == contract.supplies.first().point
    assert daily("06-22") == ""
    assert "Musterweg 41" in daily("06-23")  # six working days before 1 July
    assert "lift our block" in daily("07-01")
    assert not at(next_supply.contract, "07-01").is_cut_off
    clock.move_to(story.at_nine(day("07-01")))
    page = Visitor(give_login(contract.customer)).open(f"/rueckstand/{contract.pk}/").text
    assert "ist gesperrt" not in page and "560,46 €" in page  # 407.46 + 53.00 + June
    sent = len(titles(contract))
    by_clerk(way.reconnect, contract, "07-01", fee=None)
    assert len(titles(contract)) == sent and not Case.objects.get().is_disconnected
    assert not items.claims(next_supply.contract_id).filter(kind="fee").exists()


def test_verify_finds_an_order_for_an_address_that_its_threat_did_not_name():
    contract = announced(debtor())
    order = by_clerk(way.order, contract, "05-15")
    assert list(checks.orders_were_threatened()) == []
    move(contract, "05-15", out="05-20")
    order.points.set([contract.supplies.last().point])
    (fault,) = world.faults()
    assert "to disconnect Neuweg 2" in fault
    assert "Call off" in daily("05-16")
