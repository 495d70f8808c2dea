"""A smart meter ahead of the meter operator's schedule (§34(2) MsbG), for a one-off charge."""

from datetime import date

from django.db import transaction

from portal.contracts import locking, market, succession
from portal.contracts.models import MarketMessage, Supply
from portal.journeys.modules import letters
from portal.ledger import fees
from portal.rules import deadlines
from portal.rules.messages import Message, Refusal
from portal.tariffs.models import Fee

Kind, Status = MarketMessage.Kind, MarketMessage.Status


def obstacle(supply: Supply, *, today: date) -> Message | None:
    if supply.has_smart_meter(date.max):
        return Message("You have a smart meter already.")
    if supply.point.own_meter_operator_id:
        return Message("Please order it from your own meter operator.")
    if supply.last_date:
        return Message("Supply ends on {day}, with a final bill.", day=supply.last_date)
    orders = MarketMessage.objects.filter(
        supply__in=succession.at_meter(supply), kind=Kind.SMART_METER
    )
    if orders.filter(status__in=[*MarketMessage.OPEN, Status.CONFIRMED]).exists():
        return Message("Your smart meter has been ordered.")
    if fees.price(supply.contract, Fee.Kind.EARLY_SMART_METER, today=today) is None:
        return Message("It is charged at cost. Please ask us for the price.")
    return None


@transaction.atomic
def order(supply: Supply, *, today: date) -> MarketMessage:
    supply = locking.locked_supply(supply)
    if reason := obstacle(supply, today=today):
        raise Refusal(reason)
    request = market.ask(supply, Kind.SMART_METER, deadlines.fit_smart_meter_by(today), today=today)
    fees.agree(supply.contract, Fee.Kind.EARLY_SMART_METER, today=today)
    note = letters.about(
        supply,
        Message("Your order for a smart meter"),
        Message(
            "We are passing your order to the meter operator, who has four months to fit the "
            "meter. Once the operator accepts, we invoice {amount} € including VAT. Until then "
            "you can take the order back.",
            amount=fees.price(supply.contract, Fee.Kind.EARLY_SMART_METER, today=today),
        ),
    )
    letters.send(request, note, today=today)
    return request


def follow_answer(request: MarketMessage, *, confirmed_date: date | None, today: date) -> None:
    if request.status == Status.REJECTED:
        letters.send(request, letters.refused(request), today=today)
        return
    request.effective_date = confirmed_date or request.effective_date
    note = letters.about(
        request.supply,
        Message("Your smart meter is coming"),
        Message(
            "The meter operator will fit it by {day}, and arrange a time with you.",
            day=request.effective_date,
        ),
    )
    letters.send(request, note, today=today)
    fees.charge(
        request.supply.contract,
        Fee.Kind.EARLY_SMART_METER,
        priced_on=request.release_date,
        today=today,
    )
