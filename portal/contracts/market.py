"""The queue of messages for grid operators and old suppliers."""

from datetime import date, datetime, timedelta

from django.db import transaction
from django.utils import timezone

from portal.base import progress
from portal.contracts.models import MarketExport, MarketMessage, Supply
from portal.customers.models import User
from portal.rules import deadlines
from portal.rules.messages import Message, Refusal
from portal.rules.periods import DAY
from portal.supplier import worklist
from portal.supplier.batch import for_each

Kind = MarketMessage.Kind
Status = MarketMessage.Status
WORK = worklist.Kind.GRID_MESSAGE
UNSENT = (Status.HELD, Status.TO_SEND)

TIME_TO_ANSWER = timedelta(weeks=1)
TIME_TO_PASS_ON = timedelta(days=3)


def announce_start(
    supply: Supply, *, today: date, is_move: bool = False, first_date: date | None = None
) -> None:
    """Queue the registration of a supply's start, in place of any that is still unsent."""
    withdraw(supply, Kind.START)
    day = first_date or supply.first_date
    _queue(
        supply, Kind.START, day, due_date=deadlines.register_by(day), today=today, is_move=is_move
    )


def announce_end(
    supply: Supply, last_date: date, *, today: date, is_move: bool, hold: bool
) -> None:
    """Queue the registration of a supply's end, in place of any that is still unsent.

    If the supply never begins and its start is still unsent, neither message goes out.
    """
    withdraw(supply, Kind.END)
    if last_date < supply.first_date:
        withdraw(supply, Kind.CANCEL_OLD)
        if withdraw(supply, Kind.START):
            return
    day = deadlines.supply_end(last_date, sent_date=today)
    due_date = deadlines.deregister_by(day)
    _queue(supply, Kind.END, day, due_date=due_date, today=today, is_move=is_move, hold=hold)


def cancel_old_contract(supply: Supply, *, today: date) -> None:
    """Queue the cancellation of the customer's contract with their old supplier."""
    _queue(supply, Kind.CANCEL_OLD, supply.first_date - DAY, due_date=today + DAY, today=today)


def ask(
    supply: Supply, kind: Kind, effective_date: date, *, module: str = "", today: date
) -> MarketMessage:
    """Pass on what a customer wants of the grid or meter operator."""
    due_date = min(today + TIME_TO_PASS_ON, effective_date - DAY)
    return _queue(supply, kind, effective_date, due_date=due_date, today=today, module=module)


def withdraw(supply: Supply, kind: Kind) -> bool:
    """Void the supply's unsent messages of this kind. Return whether there were any."""
    waiting = list(supply.market_messages.filter(kind=kind, status__in=UNSENT))
    for message in waiting:
        message.status = Status.VOID
        message.save()
        worklist.close(WORK, message)
    return bool(waiting)


def release_held(today: date) -> None:
    """Release for sending the held messages whose day has come."""
    due = MarketMessage.objects.filter(status=Status.HELD, release_date__lte=today)
    for_each(due, _release_if_held, today=today)


def _release_if_held(message: MarketMessage) -> None:
    # Under its lock, or one that is being withdrawn could go out after all.
    held = MarketMessage.objects.select_for_update().filter(pk=message.pk, status=Status.HELD)
    for each in held:
        _release(each)


@transaction.atomic
def export(*, by: User, now: datetime) -> MarketExport:
    """Put all waiting messages into one export, and mark them as sent."""
    today = timezone.localdate(now)
    waiting = list(MarketMessage.objects.select_for_update().filter(status=Status.TO_SEND))
    if not waiting:
        raise Refusal("No messages are waiting to be sent.")
    batch = MarketExport.objects.create(created_at=now, created_by=by)
    for message in progress.counted(waiting):
        message.status, message.sent_date, message.export = Status.SENT, today, batch
        message.save()
        worklist.close(WORK, message, by=by)
        cause = Message("Sent on {day}. Record the answer when it comes.", day=today)
        worklist.add(WORK, message, cause=cause, due_date=today + TIME_TO_ANSWER)
    return batch


def _queue(
    supply: Supply,
    kind: Kind,
    effective_date: date,
    *,
    due_date: date,
    today: date,
    is_move: bool = False,
    hold: bool = False,
    module: str = "",
) -> MarketMessage:
    message = supply.market_messages.create(
        kind=kind,
        status=Status.HELD,
        effective_date=effective_date,
        is_move=is_move,
        module=module,
        release_date=min(deadlines.objection_end(today), due_date - DAY) if hold else today,
        due_date=max(due_date, today),
    )
    if message.release_date <= today:
        _release(message)
    return message


@transaction.atomic
def _release(message: MarketMessage) -> None:
    message.status = Status.TO_SEND
    message.save()
    cause = Message("To be sent for {address}.", address=message.supply.point.address)
    worklist.add(WORK, message, cause=cause, due_date=message.due_date)
