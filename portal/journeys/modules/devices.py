"""Devices come and go, and the module follows where the customer makes no choice."""

from datetime import date

from django.db import transaction
from django.db.models import Exists, OuterRef, Q, QuerySet

from portal.contracts import locking
from portal.contracts.models import MarketMessage, ModulePeriod, Supply
from portal.journeys.modules import eligibility, reliefs, requests
from portal.metering.models import Device
from portal.rules import modules
from portal.rules.messages import Refusal
from portal.rules.modules.eligibility import OLD_REDUCTION_END_DATE, START_DATE
from portal.rules.periods import DAY
from portal.tariffs.choices import Module

MOST_DEVICES = 20
Kind = MarketMessage.Kind


@transaction.atomic
def register(supply: Supply, device: Device, *, today: date) -> None:
    """`device` is unsaved. If it must take part and there is no module, Module 1 is asked for."""
    supply = locking.locked_supply(supply)
    if supply.days.last < today:
        raise Refusal("We do not supply this meter on {day}.", day=today)
    if len(eligibility.devices_on(supply, today)) >= MOST_DEVICES:
        raise Refusal("This meter has too many devices on file. Please get in touch with us.")
    if device.had_old_reduction and device.commissioned_date >= START_DATE:
        raise Refusal("A device from 2024 or later cannot have had the earlier reduction.")
    device.point = supply.point
    device.save()
    reliefs.end_unfounded(supply, today=today)
    ask_for_default(supply, today=today)


@transaction.atomic
def remove(supply: Supply, device: Device, *, today: date, last_date: date | None = None) -> None:
    """The module ends with the last device that qualifies."""
    supply = locking.locked_supply(supply)
    if device.removed_date:
        return
    device.removed_date = last_date or today
    device.save()
    reliefs.end_unfounded(supply, today=today)
    day = max(requests.earliest_date(supply, today=today), device.removed_date + DAY)
    if any(option.available for option in eligibility.options(supply, date.max)):
        return
    for request in requests.waiting(supply, Kind.MODULE).exclude(module=Module.NONE):
        requests.take_back(request, today=today)
    if planned := supply.modules.last():
        day = max(day, planned.valid_from)
    is_asked = requests.waiting(supply, Kind.MODULE).exists()
    if supply.module_on(day) != Module.NONE and day in supply.days and not is_asked:
        requests.ask(supply, Module.NONE, wished_date=day, today=today)


def without_choice(today: date) -> QuerySet[Supply]:
    """Those that may be owed Module 1: a device has begun to run, or the old rule has ended."""
    takes_part = Q(commissioned_date__range=(START_DATE, today))
    if today >= OLD_REDUCTION_END_DATE:
        takes_part |= Q(had_old_reduction=True)
    devices = Device.objects.filter(takes_part, point=OuterRef("point"), removed_date=None)
    asked = MarketMessage.objects.filter(supply=OuterRef("pk"), kind=Kind.MODULE)
    return Supply.objects.on(today).filter(
        Exists(devices),
        ~Exists(asked.exclude(status=MarketMessage.Status.VOID)),
        ~Exists(ModulePeriod.objects.filter(supply=OuterRef("pk"))),
    )


@transaction.atomic
def ask_for_default(supply: Supply, *, today: date) -> None:
    supply = locking.locked_supply(supply)
    day = requests.earliest_date(supply, today=today)
    facts = [device.as_rules() for device in eligibility.devices_on(supply, day)]
    if (
        day in supply.days
        and modules.default_module(facts, on=day) == Module.FLAT
        and supply.module_on(date.max) == Module.NONE
        and not requests.waiting(supply, Kind.MODULE).exists()
    ):
        requests.ask(supply, Module.FLAT, wished_date=day, today=today, is_default=True)
