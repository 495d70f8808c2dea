"""Moves days of supply between two contracts of a chain. Callers hold its lock.

The meters stay ours throughout, so the grid operator is told nothing.
"""

from datetime import date

from django.db.models import F

from portal.contracts import signing, succession
from portal.contracts.models import Contract, MarketMessage, Supply
from portal.journeys.supplies import closing, preferences
from portal.ledger.instalments import Schedule
from portal.rules.messages import Refusal
from portal.rules.periods import DAY


def hand_over(giver: Contract, taker: Contract, first_date: date, *, today: date) -> list[Schedule]:
    """Let the taker supply all that the giver would have from this day. Return its instalments."""
    if giver.end_date and giver.end_date < first_date:
        return []
    taker.end_date, giver.end_date = giver.end_date, first_date - DAY
    taker.save()
    giver.save()
    for move in succession.moves(giver).filter(contract=giver, last_date__gte=first_date):
        move.contract = taker
        move.save()
    supplies = giver.supplies.exclude(last_date__lt=first_date).exclude(
        last_date__lt=F("first_date")
    )
    schedules = [
        _hand_over_supply(supply, taker, max(first_date, supply.first_date), today=today)
        for supply in supplies
    ]
    return [schedule for schedule in schedules if schedule]


def _hand_over_supply(
    supply: Supply, taker: Contract, first_date: date, *, today: date
) -> Schedule | None:
    if supply.period_first_date > first_date:
        raise Refusal(
            "Days from {day} have already been billed under contract {number}.",
            day=first_date,
            number=supply.contract.number,
        )
    last_date = supply.last_date
    closing.end_supply(supply, first_date - DAY, today=today, tell_grid=False)
    taking = _supply_to_extend(taker, supply, first_date)
    preferences.pass_on(supply, taking, today=today)
    schedule = closing.extend_supply(taking, until=last_date, today=today)
    signing.note_missing_opening_reading(taking)
    kinds = [MarketMessage.Kind.START, MarketMessage.Kind.END]
    for message in supply.market_messages.filter(kind__in=kinds, effective_date__gte=first_date):
        message.supply = taking
        message.save()
    if supply.first_date == first_date:
        for move in succession.moves(taker).filter(new_supply=supply):
            move.new_supply = taking
            move.save()
    return schedule


def _supply_to_extend(taker: Contract, like: Supply, first_date: date) -> Supply:
    """Return the taker's supply of this meter that ends the day before, if need be an empty one."""
    joining = taker.supplies.filter(point=like.point_id, last_date=first_date - DAY).last()
    return joining or signing.begin(
        Supply(
            contract=taker,
            point=like.point,
            first_date=first_date,
            last_date=first_date - DAY,
            expected_kwh=like.expected_kwh,
            expected_kwh_nt=like.expected_kwh_nt,
        )
    )
