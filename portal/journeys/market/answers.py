"""What a grid operator's or an old supplier's answer does to a contract."""

from datetime import date, timedelta

from django.db import transaction

from portal.base import identifiers
from portal.contracts import locking, market, post, signing
from portal.contracts.models import MarketMessage, Supply
from portal.customers.models import User
from portal.documents.notes import Note
from portal.journeys.ending import reverting
from portal.journeys.modules import requests, smart_meter
from portal.journeys.supplies import tariff_notes
from portal.ledger import instalments, plan_notes
from portal.metering.models import SupplyPoint
from portal.rules import deadlines
from portal.rules.messages import Message, Refusal
from portal.rules.periods import DAY
from portal.supplier import worklist

TIME_TO_FOLLOW_UP = timedelta(days=2)

Kind, Status = MarketMessage.Kind, MarketMessage.Status

# What customers asked for. They read the answer.
REQUESTS = {Kind.MODULE: requests.follow_answer, Kind.SMART_METER: smart_meter.follow_answer}


class NoReason(Refusal):
    """A rejection came without its `text`."""


@transaction.atomic
def record(
    message: MarketMessage,
    *,
    is_confirmed: bool,
    confirmed_date: date | None = None,
    malo_id: str = "",
    text: str = "",
    by: User | None = None,
    today: date,
) -> None:
    """`confirmed_date` is the day that the answer names, where it is not the one we asked for."""
    if not (is_confirmed or text.strip()):
        raise NoReason(Message("Please give the reason for the rejection."))
    locking.lock_contract(message.supply.contract_id)
    message = MarketMessage.objects.get(pk=message.pk)
    if message.status not in MarketMessage.OPEN:
        raise Refusal(
            "This is not possible now. The status is: {status}.",
            status=message.get_status_display(),
        )
    message.status = Status.CONFIRMED if is_confirmed else Status.REJECTED
    message.sent_date = message.sent_date or today
    message.answer_date, message.answer = today, text
    message.save()
    worklist.close(market.WORK, message, by=by)
    supply = message.supply
    if malo_id:
        _note_malo_id(supply.point, identifiers.clean_malo_id(malo_id))
    if follow := REQUESTS.get(Kind(message.kind)):
        follow(message, confirmed_date=confirmed_date, today=today)
    elif not is_confirmed:
        cause = Message("“{kind}” was rejected: {text}", kind=Kind(message.kind).label, text=text)
        worklist.add(market.WORK, supply, cause=cause, due_date=today + TIME_TO_FOLLOW_UP)
    elif confirmed_date and confirmed_date != message.effective_date:
        _follow(message, supply, confirmed_date, today=today)


@transaction.atomic
def postpone_start(
    supply: Supply, first_date: date, *, tell_grid: bool = True, today: date
) -> None:
    """Move the first day of a supply that has no bill yet, and tell the customer."""
    contract = locking.locked_contract(supply.contract)
    supply = Supply.objects.get(pk=supply.pk)
    if supply.period_first_date != supply.first_date:
        raise Refusal("This supply has already been billed.")
    signing.require_near(first_date, today=today)
    if contract.follows and contract.start_date == supply.first_date:
        raise Refusal("This supply follows a change of tariff, which must leave no gap.")
    lapsed = []
    if supply.last_date == contract.end_date and first_date > supply.days.last:
        # A change of tariff cannot begin before supply does.
        lapsed = reverting.lapse_after(contract, today=today)
        supply.refresh_from_db()
    if not supply.first_date < first_date <= (supply.last_date or date.max):
        raise Refusal(
            "The new start must lie after {day}, and not after the end.", day=supply.first_date
        )
    if contract.start_date == supply.first_date:
        contract.start_date = first_date
        contract.first_term_end_date = deadlines.first_term_end(
            contract.terms_on(first_date).as_rules(),
            concluded_date=contract.concluded_date,
            start_date=first_date,
            is_consumer=contract.customer.is_consumer,
        )
        contract.save()
    plan = instalments.present(supply)
    instalments.give_back(supply, today=today)
    supply.contract, supply.first_date = contract, first_date
    supply.open_period_from(first_date)
    supply.save()
    schedule = instalments.plan(supply, plan.amount, today=today) if plan else None
    if tell_grid:
        market.announce_start(supply, today=today)
    if market.withdraw(supply, Kind.CANCEL_OLD):
        market.cancel_old_contract(supply, today=today)
    signing.note_missing_opening_reading(supply)
    worklist.close(market.WORK, supply)
    note = Note(
        subject=Message("Your supply starts on {day}", day=first_date),
        paragraphs=[
            Message(
                "We can take over {address} only from {day}. Until then your present supplier "
                "delivers, without a break.",
                address=supply.point.address,
                day=first_date,
            ),
            *map(tariff_notes.not_taking_place, lapsed),
            *plan_notes.sentences(contract, schedule),
        ],
    )
    post.write(contract, note, today=today)


def _follow(message: MarketMessage, supply: Supply, day: date, *, today: date) -> None:
    if message.kind == Kind.START:
        postpone_start(supply, day, tell_grid=False, today=today)
    elif message.kind == Kind.CANCEL_OLD and day >= supply.first_date:
        postpone_start(supply, day + DAY, today=today)
    elif message.kind == Kind.END:
        cause = Message(
            "The grid operator names {day} as the last day. The contract's end stays.", day=day
        )
        worklist.add(market.WORK, supply, cause=cause, due_date=today + TIME_TO_FOLLOW_UP)


def _note_malo_id(point: SupplyPoint, malo_id: str) -> None:
    if SupplyPoint.objects.filter(malo_id=malo_id).exclude(pk=point.pk).exists():
        raise Refusal("Another supply point has this market location ID.")
    point.malo_id = malo_id
    point.save()
