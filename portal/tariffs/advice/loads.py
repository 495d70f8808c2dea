"""The year of consumption that the modules are compared on."""

import operator
from collections.abc import Mapping
from dataclasses import dataclass, replace
from datetime import date
from decimal import Decimal
from functools import cached_property

from portal.rules import money
from portal.rules.load import curves, shapes
from portal.rules.load.curves import Curve
from portal.rules.periods import Period

# Fewer measured days than this say less than a standard profile does.
FEWEST_DAYS = 14


@dataclass(frozen=True, kw_only=True)
class Load:
    year: Period
    household: Curve  # all zero where the device has the meter to itself
    device_shape: Curve  # on any scale
    device_kwh: Decimal
    measured_days: int = 0

    @cached_property
    def household_kwh(self) -> Decimal:
        return money.rounded(sum(self.household, Decimal(0)))


def assumed(year: Period, *, kind: str, household_kwh: int, device_kwh: int) -> Load:
    return Load(
        year=year,
        household=shapes.scaled(shapes.shape(shapes.HOUSEHOLD, year), Decimal(household_kwh)),
        device_shape=shapes.shape(kind, year),
        device_kwh=Decimal(device_kwh),
    )


def measured(
    year: Period,
    days: Mapping[date, Curve],
    *,
    kind: str,
    household_kwh: int,
    device_kwh: int,
    has_device: bool = True,
) -> Load:
    """A shared meter does not tell the device from the rest, so it gets its stated share of all."""
    stated = assumed(year, kind=kind, household_kwh=household_kwh, device_kwh=device_kwh)
    if len(days) < FEWEST_DAYS:
        return stated
    if not has_device:
        household = curves.replayed(days, year, shape=shapes.shape(shapes.HOUSEHOLD, year))
        return replace(stated, household=household, measured_days=len(days))
    device = shapes.scaled(stated.device_shape, stated.device_kwh)
    whole = curves.replayed(days, year, shape=list(map(operator.add, stated.household, device)))
    rest = money.rounded(Decimal(household_kwh) / (household_kwh + device_kwh), 6)
    return Load(
        year=year,
        household=[kwh * rest for kwh in whole],
        device_shape=whole,
        device_kwh=sum(whole, Decimal(0)) * (1 - rest),
        measured_days=len(days),
    )
