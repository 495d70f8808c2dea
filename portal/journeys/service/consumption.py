"""All that was used under a supply, in the finest steps that we have (§40b(5) EnWG)."""

from collections.abc import Iterator
from dataclasses import dataclass
from datetime import date
from decimal import Decimal
from itertools import groupby, pairwise

from django_stubs_ext import StrOrPromise

from portal.contracts.models import Supply
from portal.metering import readings
from portal.metering.history import used_between
from portal.metering.models import Meter, MeterDay, Reading
from portal.rules import money
from portal.rules.messages import Message
from portal.rules.periods import DAY, Period
from portal.rules.registers import SINGLE_RATE, RegisterRole


@dataclass(frozen=True, kw_only=True)
class Row:
    period: Period
    meter: str
    register: str
    kwh: Decimal
    basis: Message | StrOrPromise


def history(supply: Supply) -> list[Row]:
    """Oldest first, and never an earlier or a later tenant's."""
    rows = [row for meter in supply.point.meters.all() for row in _of_meter(meter, supply)]
    return sorted(rows, key=lambda row: (row.period.first, row.register))


def _of_meter(meter: Meter, supply: Supply) -> Iterator[Row]:
    """From reading to reading, or by the month where quarter hours cover that time."""
    span = (supply.opening_date, supply.days.last)
    states = list(readings.accepted(meter).filter(date__range=span).prefetch_related("values"))
    own_days = meter.days.filter(date__range=(supply.first_date, supply.days.last))
    days = list(own_days.only("meter", "date", "kwh", "missing"))
    if not states:
        yield from _months(meter, days)
        return
    yield from _months(meter, [day for day in days if day.date <= states[0].date])
    for old, new in pairwise(states):
        period = Period(old.date + DAY, new.date)
        complete = [day for day in days if day.date in period and not day.missing]
        is_covered = len(complete) == period.days and meter.roles == SINGLE_RATE
        yield from _months(meter, complete) if is_covered else _between(meter, old, new)
    yield from _months(meter, [day for day in days if day.date > states[-1].date])


def _between(meter: Meter, old: Reading, new: Reading) -> Iterator[Row]:
    weakest = old if old.is_derived and not new.is_derived else new
    for role, kwh in used_between(old, new).items():
        yield Row(
            period=Period(old.date + DAY, new.date),
            meter=meter.number,
            register=role,
            kwh=money.rounded(kwh, 3),
            basis=Reading.Source(weakest.source).label,
        )


def _months(meter: Meter, days: list[MeterDay]) -> Iterator[Row]:
    for _month, group in groupby(days, lambda day: date(day.date.year, day.date.month, 1)):
        month = list(group)
        period = Period(month[0].date, month[-1].date)
        has_gaps = len(month) < period.days or any(day.missing for day in month)
        yield Row(
            period=period,
            meter=meter.number,
            register=RegisterRole.ET,
            kwh=money.rounded(sum((day.kwh for day in month), Decimal()), 3),
            basis=Message("Smart meter, with gaps") if has_gaps else Message("Smart meter"),
        )
