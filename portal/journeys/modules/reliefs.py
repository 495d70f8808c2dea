"""The declarations that free a heat pump, or a wallbox that feeds back, from levies."""

from datetime import date

from django.db import transaction

from portal.contracts import locking, market, post
from portal.contracts.models import LevyRelief, MarketMessage, Supply
from portal.journeys.modules import activation, eligibility, letters
from portal.ledger import plan_notes
from portal.metering.models import Device
from portal.rules.messages import Message, Refusal
from portal.rules.periods import DAY
from portal.supplier import worklist
from portal.tariffs.choices import Arrangement

Kind = LevyRelief.Kind

EFFECTS = {
    Kind.HEAT_PUMP: Message(
        "You pay neither the cogeneration levy (KWKG) nor the offshore grid levy on this meter."
    ),
    Kind.FEED_BACK: Message(
        "You pay the cogeneration levy, the offshore grid levy and the surcharge for special grid "
        "use only on what you draw in a calendar year beyond what your car feeds back."
    ),
}
FACTS = {
    Kind.HEAT_PUMP: Message("This meter counts only an electric heat pump."),
    Kind.FEED_BACK: Message("All power fed in through this meter comes from the wallbox."),
}
# §52(2) EnFG wants these two with each declaration.
EXCLUSIONS = [
    Message("I am not a business in difficulty."),
    Message("No state aid is being recovered from me on an order of the European Commission."),
]


def statements(kind: Kind) -> list[Message]:
    return [FACTS[kind], *EXCLUSIONS]


def obstacle(supply: Supply, kind: Kind, day: date) -> Message | None:
    kinds = {device.kind for device in eligibility.devices_on(supply, day)}
    if kind == Kind.HEAT_PUMP:
        if kinds != {Device.Kind.HEAT_PUMP} or supply.point.arrangement != Arrangement.SEPARATE:
            return Message("This is only for a heat pump that has a meter to itself.")
    elif Device.Kind.WALLBOX not in kinds or not supply.has_smart_meter(day):
        return Message("This needs a wallbox, and a smart meter that counts what it feeds back.")
    return None


@transaction.atomic
def declare(supply: Supply, kind: Kind, *, today: date) -> LevyRelief:
    """It counts from today on."""
    supply = locking.locked_supply(supply)
    own = supply.levy_reliefs().filter(kind=kind)
    if own.filter(last_date=None).exists():
        raise Refusal("You have made this declaration already.")
    ended = (relief.days.last + DAY for relief in own)
    day = max(today, supply.first_date, supply.period_first_date, *ended)
    if day not in supply.days:
        raise Refusal("We do not supply this meter on {day}.", day=day)
    if reason := obstacle(supply, kind, day):
        raise Refusal(reason)
    contract = supply.contract
    relief = LevyRelief(
        customer=contract.customer,
        point=supply.point,
        kind=kind,
        declared_date=today,
        first_date=day,
    )
    schedule = activation.repriced(supply, relief.save, day=day, today=today)
    market.ask(supply, MarketMessage.Kind.LEVY_RELIEF, day, today=today)
    note = letters.about(
        supply,
        Message("Your levy exemption from {day}", day=day),
        EFFECTS[kind],
        Message("You have declared the following. Please tell us at once if it changes."),
        *(Message("“{words}”", words=words) for words in statements(kind)),
        *plan_notes.sentences(contract, schedule),
    )
    post.write(contract, note, today=today)
    return relief


@transaction.atomic
def end(supply: Supply, relief: LevyRelief, *, today: date) -> None:
    """Today is its last day."""
    supply = locking.locked_supply(supply)
    relief = supply.levy_reliefs().get(pk=relief.pk)
    if relief.last_date:
        return
    relief.last_date = max(today, relief.first_date - DAY)
    schedule = activation.repriced(supply, relief.save, day=relief.last_date + DAY, today=today)
    cause = Message("The exemption ends on {day}. Tell the grid operator.", day=today)
    worklist.add(market.WORK, relief, cause=cause, due_date=today + market.TIME_TO_PASS_ON)
    contract = supply.contract
    note = letters.about(
        supply,
        Message("Your levy exemption ends on {day}", day=today),
        Message("After {day} you pay the levies in full again.", day=today),
        *plan_notes.sentences(contract, schedule),
    )
    post.write(contract, note, today=today)


def end_unfounded(supply: Supply, *, today: date) -> None:
    for relief in supply.levy_reliefs().filter(last_date=None):
        if obstacle(supply, Kind(relief.kind), today + DAY):
            end(supply, relief, today=today)
