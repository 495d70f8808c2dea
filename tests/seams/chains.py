"""Chains of contracts. All were first concluded on 2 December 2024, for 1 January 2025.

Erika can leave on a month's notice, so a change ordered on Monday starts on 1 July. Jane is bound
until 31 December, so hers starts on 1 January 2026.
"""

from datetime import date

from portal.contracts import market
from portal.contracts.models import Contract, Declaration, MarketMessage, Move, Supply
from portal.customers.models import User
from portal.demo import people, story, tariffs
from portal.journeys.ending import declarations, moving
from portal.journeys.switching import tariff_change
from portal.ledger.models import Item
from portal.tariffs.models import Tariff
from tests import world

MONDAY, TUESDAY, THURSDAY = date(2025, 6, 2), date(2025, 6, 3), date(2025, 6, 5)
INSIDE, OUTSIDE = "00101", "99999"


def again(contract):
    return Contract.objects.get(pk=contract.pk)


def switch(contract, slug, day=MONDAY):
    return tariff_change.change(contract, Tariff.objects.get(slug=slug), now=story.at_nine(day))


def erika_switching():
    old = world.supply_since().contract
    return old, switch(old, tariffs.SPECIAL)


def jane_switching():
    old = world.supply_since(person=people.JANE).contract
    return old, switch(old, tariffs.HOUSEHOLD)


def declare(contract, kind="ordinary", day=TUESDAY, today=None, **fields):
    customer = contract.customer
    facts = {"name": customer.name, "reference": contract.number, "postcode": customer.postcode}
    declaration = Declaration(kind=kind, received_at=story.at_nine(day), **facts | fields)
    return declarations.receive(declaration, today=today or day)


def move(contract, move_out_date, postcode=INSIDE, day=TUESDAY, **fields):
    facts = {"street": "Neuweg 2", "city": "Musterstadt", "meter_number": "NEW1"} | fields
    report = Move(
        contract=again(contract),
        received_date=day,
        move_out_date=move_out_date,
        postcode=postcode,
        **facts,
    )
    return moving.report(report, today=day)


def clerk():
    return User.objects.get_or_create(email="clerk@staff.example")[0]


def undo(declaration, day=THURSDAY):
    declarations.undo(declaration, by=clerk(), today=day)


def send_to_grid(day):
    market.release_held(date.max)
    market.export(by=clerk(), now=story.at_nine(day))


def ends(*contracts):
    return [again(contract).end_date for contract in contracts]


def supplied(contract):
    """Contract, first and last day of each of the chain's supplies that has days."""
    rows = Supply.objects.filter(contract__account=contract.account_id).order_by("first_date", "pk")
    return [
        (row.contract, row.first_date, row.last_date)
        for row in rows
        if row.last_date != row.opening_date
    ]


def for_grid():
    """Kind, day and contract of each message that waits to be sent."""
    waiting = MarketMessage.objects.filter(status__in=market.UNSENT)
    return [(each.kind, each.effective_date, each.supply.contract) for each in waiting]


def asked(contract):
    """Due date and amount of the open instalments of this contract alone."""
    rows = Item.objects.filter(plan__supply__contract=contract, open_amount__gt=0)
    return list(rows.order_by("due_date").values_list("due_date", "open_amount"))


def letter(contract):
    return " ".join(world.last_mail(contract.customer.email).text.split())
