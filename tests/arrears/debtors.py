"""A customer supplied from 2026-01-01 who pays none of the instalments due from 1 February on."""

from dataclasses import replace
from datetime import date
from decimal import Decimal

import pytest

from portal.arrears import disconnection, dunning_run, reminders
from portal.arrears.checks import securities_are_booked
from portal.arrears.position import Position
from portal.contracts.models import Move
from portal.customers.models import User
from portal.demo import arrears, people, story, tariffs
from portal.documents.models import Letter, PrintBatch
from portal.journeys.ending import moving
from portal.journeys.service import bank_details
from portal.journeys.switching import tariff_change
from portal.ledger import checks, payments
from portal.rules.messages import Refusal
from portal.supplier.models import WorkItem
from portal.tariffs.models import Tariff
from tests.money import bank
from tests.replay import replayable


def day(text):
    """Of 2026, unless it is a date already."""
    return text if isinstance(text, date) else date.fromisoformat(f"2026-{text}")


@replayable
def debtor(person=arrears.SVEN, instalment="100.00", **changes):
    person = replace(person, **{"pays_by_debit": False} | changes)
    return arrears.taken_over(person, day("01-01"), instalment=Decimal(instalment)).contract


def by_clerk(step, contract, on, **values):
    clerk, _ = User.objects.get_or_create(email="clerk@staff.example", is_staff=True)
    return step(contract, today=day(on), by_id=clerk.pk, **values)


def refusal(step, contract, on, **values):
    with pytest.raises(Refusal) as refused:
        by_clerk(step, contract, on, **values)
    return str(refused.value)


def transfer(contract, amount, on, text=""):
    """As a bank statement brings it."""
    booking = bank.transfer(amount, f"{contract.number} {text}", name=contract.customer.name)
    bank.book(day(on), booking)


def give_mandate(contract, on):
    now = story.at_nine(day(on))
    bank_details.give_mandate(contract, iban=people.iban(41), signed_by="Sven", now=now)
    contract.refresh_from_db()


def move(contract, on, *, out):
    """Within the town, so that the contract goes along to Neuweg 2."""
    home = {"street": "Neuweg 2", "postcode": "00101", "city": "Musterstadt"}
    days = {"received_date": day(on), "move_out_date": day(out)}
    return moving.report(
        Move(contract=contract, meter_number="NEW1", **home, **days), today=day(on)
    )


def change_tariff(contract, on, to=tariffs.SPECIAL):
    new = tariff_change.change(contract, Tariff.objects.get(slug=to), now=story.at_nine(day(on)))
    contract.refresh_from_db()
    return new


def titles(contract):
    return [row.document.title for row in contract.customer.inbox.order_by("pk")]


def post(on):
    batch = PrintBatch.objects.create(created_at=story.at_nine(day(on)))
    Letter.objects.filter(batch=None).update(batch=batch)


def pay(contract, amount, on):
    payments.receive(contract, Decimal(amount), day=day(on))


def at(contract, on):
    return Position(contract, day(on))


def daily(on):
    """Returns what then waits for a person's decision."""
    dunning_run.run(day(on))
    waiting = WorkItem.objects.filter(done_at=None)
    assert [item.cause_en for item in waiting.filter(kind=WorkItem.Kind.FAILED)] == []
    return " ".join(item.cause_en for item in waiting.filter(kind=WorkItem.Kind.ARREARS))


@replayable
def threatened(contract):
    reminders.remind(contract, today=day("03-16"))
    by_clerk(disconnection.threaten, contract, "03-24")
    post("03-24")
    return contract


@replayable
def announced(contract):
    by_clerk(disconnection.announce, threatened(contract), "04-27")
    post("04-27")
    return contract


@replayable
def disconnected(contract):
    by_clerk(disconnection.order, announced(contract), "05-15")
    by_clerk(disconnection.record_disconnection, contract, "05-19", day=day("05-18"))
    return contract


def last_letter(contract):
    return contract.customer.inbox.latest("pk").document


def faults():
    return [str(fault) for check in (*checks.ALL, securities_are_booked) for fault in check()]


def last_mail(contract):
    """The words of the last letter's mail, with plain spaces."""
    return " ".join(last_letter(contract).mails.get().text.split())
