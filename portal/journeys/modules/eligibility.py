"""What the devices and the meter of a supply allow."""

from datetime import date

from portal.contracts.models import Supply
from portal.metering.models import Device
from portal.rules import modules
from portal.rules.messages import Refusal
from portal.tariffs.choices import Arrangement, Module


def devices_on(supply: Supply, day: date) -> list[Device]:
    return list(supply.point.devices.exclude(removed_date__lt=day))


def options(supply: Supply, day: date) -> list[modules.Option]:
    return modules.options(
        [device.as_rules() for device in devices_on(supply, day)],
        separate_meter=supply.point.arrangement == Arrangement.SEPARATE,
        smart_meter=supply.has_smart_meter(day),
        on=day,
    )


def require(supply: Supply, module: str, day: date) -> None:
    if day not in supply.days:
        raise Refusal("We do not supply this meter on {day}.", day=day)
    choices = {option.module: option for option in options(supply, day)}
    if module == Module.NONE:
        if choices[Module.FLAT].available:
            raise Refusal("A device that takes part keeps a module for as long as it runs.")
    elif module not in choices:
        raise Refusal("There is no such module.")
    elif reason := choices[module].reason:
        raise Refusal(reason)
