"""After a rejection, staff try again or give the supply up."""

from datetime import date

from django.db import transaction

from portal.contracts import locking, market, post
from portal.contracts.models import MarketMessage, Supply
from portal.customers.models import User
from portal.documents.notes import Note
from portal.journeys.ending import reverting
from portal.journeys.market import answers
from portal.journeys.supplies import closing, tariff_notes
from portal.rules import deadlines
from portal.rules.messages import Message, Refusal
from portal.supplier import worklist

Kind = MarketMessage.Kind


def unresolved(supply: Supply) -> list[MarketMessage]:
    """The rejected messages that no later one of their kind has followed."""
    own = supply.market_messages.filter(kind__in=[Kind.START, Kind.END, Kind.CANCEL_OLD])
    latest = {message.kind: message for message in own}
    rejected = [each for each in latest.values() if each.status == MarketMessage.Status.REJECTED]
    return [
        each
        for each in rejected
        if each.kind == Kind.END or supply.opening_date != supply.last_date
    ]


def is_start_rejected(supply: Supply) -> bool:
    return any(message.kind == Kind.START for message in unresolved(supply))


@transaction.atomic
def send_again(supply: Supply, *, by: User, today: date) -> None:
    """A start that can no longer be registered in time moves to the first day that can."""
    locking.lock_contract(supply.contract_id)
    rejected = unresolved(supply)
    if not rejected:
        raise Refusal("No rejected message is left to see to.")
    for message in rejected:
        if message.kind == Kind.END:
            market.announce_end(
                supply, message.effective_date, today=today, is_move=message.is_move, hold=False
            )
        elif message.kind == Kind.CANCEL_OLD:
            market.cancel_old_contract(Supply.objects.get(pk=supply.pk), today=today)
        else:
            day = deadlines.supply_start(message.effective_date, sent_date=today)
            if message.effective_date == supply.first_date < day:
                answers.postpone_start(supply, day, tell_grid=False, today=today)
            market.announce_start(supply, today=today, is_move=message.is_move, first_date=day)
    worklist.close(market.WORK, supply, by=by)


@transaction.atomic
def give_up_start(supply: Supply, *, reason: str, by: User, today: date) -> None:
    """The supply never begins. The contract ends unless it still supplies another meter."""
    contract = locking.locked_contract(supply.contract)
    supply = contract.supplies.get(pk=supply.pk)
    if not is_start_rejected(supply):
        raise Refusal("No rejected message is left to see to.")
    if supply.period_first_date != supply.first_date:
        raise Refusal("This supply has already been billed.")
    lapsed = reverting.lapse_after(contract, today=today)
    supply.refresh_from_db()
    closing.end_supply(supply, supply.opening_date, today=today, tell_grid=False)
    market.withdraw(supply, Kind.CANCEL_OLD)
    market.withdraw(supply, Kind.END)
    paragraphs: list[Message | str] = [
        Message(
            "We are sorry that we cannot supply you at {address}.", address=supply.point.address
        ),
        reason,
        Message("You owe us nothing for this address, and get back what you have paid for it."),
    ]
    others = [each.days.last for each in contract.supplies.exclude(pk=supply.pk)]
    if date.max not in others:
        end_date = max(others, default=supply.opening_date)
        closing.end_contract(contract, end_date, today=today, tell_grid=False)
        paragraphs.append(Message("This ends your contract {number}.", number=contract.number))
    paragraphs += map(tariff_notes.not_taking_place, lapsed)
    worklist.close(market.WORK, supply, by=by)
    note = Note(subject=Message("We cannot start your supply"), paragraphs=paragraphs)
    post.write(contract, note, today=today, also_by_email=True)
