"""Five customers, one for each set of terms, live through three years day by day."""

from datetime import date, timedelta
from fractions import Fraction
from itertools import pairwise

import pytest

from portal.billing.models import Bill
from portal.contracts.models import Declaration, Move, Notice, Supply
from portal.daily import job
from portal.demo import story
from portal.documents import archive
from portal.documents.models import Document
from portal.journeys.changes import planning
from portal.journeys.ending import declarations, moving
from portal.journeys.verify import verification
from portal.ledger import items, payments
from portal.ledger.models import Item
from portal.rules.periods import DAY, Period
from portal.supplier.models import WorkItem
from tests import world
from tests.world import FIVE

pytestmark = pytest.mark.long

START, END = date(2024, 1, 1), date(2026, 12, 31)
DOWNTIME = Period(date(2024, 12, 27), date(2025, 1, 9))
SILENT = ("special", date(2024, 12, 31))  # this request for a reading goes unanswered


def state(person, supply, day):
    """Each meter starts at 10,000 and counts the expected consumption evenly."""
    years = Fraction((day - supply.opening_date).days, 365)
    yearly = {"HT": person.kwh, "NT": person.kwh_nt} if person.kwh_nt else {"ET": person.kwh}
    return {role: 10_000 + int(kwh * years) for role, kwh in yearly.items()}


def raise_prices(contracts, day):
    for contract in contracts.values():
        planning.release(world.price_rise(contract.tariff_on(day), date(2025, 7, 1)), today=day)


def move_house(contracts, day):
    move = Move(
        contract=contracts["household"],
        received_date=day,
        move_out_date=date(2026, 4, 30),
        street="Neuweg 2",
        postcode="00101",
        city="Musterstadt",
        meter_number="NEW1",
        malo_id="41373559241",
    )
    moving.report(move, today=day)


def open_new_home(contracts, day):
    world.read(contracts["household"].supplies.last(), day, ET=10_000)


def cancel(contracts, day):
    for contract in contracts.values():
        declaration = Declaration(
            kind="ordinary",
            received_at=story.at_nine(day),
            name=contract.customer.name,
            reference=contract.number,
            postcode="00100",
        )
        declarations.receive(declaration, today=day)


EVENTS = {
    date(2025, 4, 28): raise_prices,
    date(2026, 4, 1): move_house,
    date(2026, 4, 30): open_new_home,
    date(2026, 9, 15): cancel,
}


def live(day, contracts):
    names = {contract.pk: name for name, contract in contracts.items()}
    if event := EVENTS.get(day):
        event(contracts, day)
    for supply in Supply.objects.filter(period_last_date=day):
        name = names[supply.contract_id]
        if (name, day) != SILENT:
            world.read(supply, day, **state(FIVE[name], supply, day))
    for item in Item.objects.exclude(open_amount=0).filter(due_date__lte=day):
        if item.open_amount > 0:
            payments.receive(item.contract, item.open_amount, day=day, towards=[item])
        elif items.credits(item.contract_id).exists():
            payments.refund(item.contract, day=day)
    if day not in DOWNTIME:
        assert job.run(day) == []
        story.run_billing(day)
        world.dispatch(day)


def test_three_years_end_with_every_day_billed_and_sound_books(supplier):
    contracts = {name: world.supply_since(START, person).contract for name, person in FIVE.items()}
    for day in Period(START, END + timedelta(days=20)):
        live(day, contracts)

    assert {
        notice.contract_id: notice.effective_date
        for notice in Notice.objects.filter(status="binding")
    } == {
        contracts["business"].pk: date(2026, 1, 1),
        contracts["household"].pk: date(2025, 7, 1),
        contracts["devices"].pk: date(2025, 7, 1),
        contracts["special"].pk: date(2025, 7, 1),
        contracts["heating"].pk: date(2026, 1, 1),
    }
    ends = {name: contract.supplies.last().last_date for name, contract in contracts.items()}
    assert ends == {
        "business": END,
        "household": date(2026, 10, 15),
        "devices": date(2026, 10, 15),
        "special": date(2026, 10, 13),
        "heating": date(2026, 10, 15),
    }
    for name, contract in contracts.items():
        for supply in contract.supplies.all():
            bills = list(Bill.objects.filter(supply=supply, reversed_date=None))
            assert (bills[0].first_date, bills[-1].last_date) == (
                supply.first_date,
                supply.last_date,
            )
            assert all(
                one.last_date + DAY == following.first_date for one, following in pairwise(bills)
            )
            assert all(
                bill.invoice.issue_date - bill.last_date <= timedelta(weeks=6) for bill in bills
            )
            counted = sum(
                value - 10_000 for value in state(FIVE[name], supply, supply.last_date).values()
            )
            assert sum(bill.kwh for bill in bills) == counted
    assert Bill.objects.filter(is_estimated=True).count() == 1
    assert not Item.objects.exclude(open_amount=0).exists()
    assert not WorkItem.objects.filter(kind__in=["failed", "bill"]).exists()
    for document in Document.objects.all():
        archive.store(document)
    assert [str(fault) for fault in verification.faults()] == []
