"""A change of module: asked for, passed to the grid operator, and then active or refused."""

from datetime import date

from django.db import transaction
from django.db.models import QuerySet

from portal.contracts import locking, market, succession
from portal.contracts.models import MarketMessage, Supply
from portal.journeys.modules import activation, letters
from portal.rules import deadlines
from portal.rules.messages import Message, Refusal
from portal.rules.periods import DAY
from portal.supplier import worklist
from portal.tariffs.choices import Module

Kind = MarketMessage.Kind
Status = MarketMessage.Status


def waiting(supply: Supply, kind: Kind) -> QuerySet[MarketMessage]:
    """Return the open requests for this meter, under whichever tariff they were made."""
    asked = MarketMessage.objects.filter(supply__in=succession.at_meter(supply))
    return asked.filter(kind=kind, status__in=MarketMessage.OPEN)


def earliest_date(supply: Supply, *, today: date) -> date:
    return deadlines.module_change_days(today, start_date=supply.first_date).first


@transaction.atomic
def ask(
    supply: Supply, module: str, *, wished_date: date, today: date, is_default: bool = False
) -> MarketMessage:
    """`is_default` marks what we ask for because the customer made no choice."""
    supply = succession.on_day(locking.locked_supply(supply), wished_date)
    if waiting(supply, Kind.MODULE).exists():
        raise Refusal("A request is still open. Please take it back before you make another.")
    allowed = deadlines.module_change_days(today, start_date=supply.first_date)
    if wished_date < allowed.first:
        raise Refusal("A change cannot be backdated. The earliest day is {day}.", day=allowed.first)
    if wished_date > allowed.last:
        raise Refusal("Please choose a day within the next twelve months.")
    activation.require_possible(supply, module, wished_date)
    request = market.ask(supply, Kind.MODULE, wished_date, module=module, today=today)
    letters.send(request, letters.asked(request, is_default=is_default), today=today)
    return request


@transaction.atomic
def take_back(request: MarketMessage, *, today: date) -> None:
    """For a module or a smart meter, until the operator has answered."""
    locking.lock_contract(request.supply.contract_id)
    request = MarketMessage.objects.get(pk=request.pk)
    if request.status not in MarketMessage.OPEN:
        raise Refusal("This request is no longer open, so it cannot be taken back.")
    was_sent, request.status = request.status == Status.SENT, Status.VOID
    request.answer_date = today
    worklist.close(market.WORK, request)
    if was_sent:
        cause = Message("The customer has taken back this request. Tell the operator.")
        worklist.add(market.WORK, request, cause=cause, due_date=today + DAY)
    letters.send(request, letters.taken_back(request), today=today)


def follow_answer(request: MarketMessage, *, confirmed_date: date | None, today: date) -> None:
    """The operator's answer is on the request already."""
    if request.status == Status.REJECTED:
        letters.send(request, letters.refused(request), today=today)
        return
    day = confirmed_date or request.effective_date
    if day < request.release_date:
        raise Refusal(
            "A change cannot be backdated. It was asked for on {day}.", day=request.release_date
        )
    request.effective_date = day
    _activate(request, today=today)


@transaction.atomic
def record_direct_change(supply: Supply, module: str, *, day: date, today: date) -> MarketMessage:
    """A change that the customer made with the grid operator. We may hear of it afterwards."""
    supply = locking.locked_supply(supply)
    for overtaken in waiting(supply, Kind.MODULE):
        take_back(overtaken, today=today)
    change = supply.market_messages.create(
        kind=Kind.MODULE,
        module=module,
        status=Status.CONFIRMED,
        effective_date=day,
        release_date=today,
        due_date=today,
        answer_date=today,
    )
    _activate(change, today=today)
    return change


def _activate(request: MarketMessage, *, today: date) -> None:
    supply = succession.on_day(locking.locked_supply(request.supply), request.effective_date)
    schedule = activation.activate(supply, request.module, request.effective_date, today=today)
    is_timed = request.module == Module.TIME_VARIABLE
    letters.send(request, letters.active(request, schedule, is_timed=is_timed), today=today)
