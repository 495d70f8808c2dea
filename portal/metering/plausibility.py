"""Compares a new reading with the meter's others."""

from collections.abc import Mapping, Sequence
from datetime import date
from decimal import Decimal
from fractions import Fraction

from portal.metering.models import Meter, Reading
from portal.metering.readings import is_fall, measured, values_of
from portal.rules import bill, money
from portal.rules.messages import Message
from portal.rules.periods import DAY, Period
from portal.rules.readings import Doubt, Entry, check_reading


def last_before(meter: Meter, day: date, *, since: date) -> Reading | None:
    """An estimate is no yardstick. Readings from before `since` are another tenant's."""
    return measured(meter).filter(date__gte=since, date__lt=day).last()


def doubt_about(
    meter: Meter,
    values: Mapping[str, Decimal],
    *,
    day: date,
    last: Reading | None,
    until: date,
    yearly_kwh: Mapping[str, Decimal],
    weights: Sequence[Decimal] | None,
) -> Doubt | None:
    last_values = values_of(last) if last else {}
    share = bill.year_share(Period(last.date + DAY, day), weights) if last else 0
    entries = [
        Entry(role, value, last_values.get(role), money.rounded(Fraction(yearly_kwh[role]) * share))
        for role, value in values.items()
    ]
    doubt = check_reading(entries, digits=meter.digits, factor=meter.full_factor)
    return doubt or _above_a_later_one(meter, values, Period(day + DAY, until))


def _above_a_later_one(meter: Meter, values: Mapping[str, Decimal], days: Period) -> Doubt | None:
    later = measured(meter).filter(date__range=(days.first, days.last)).first()
    if later and is_fall(values, values_of(later), digits=meter.digits):
        question = Message(
            "Is the date right? The reading of {day} is later than this one, but lower.",
            day=later.date,
        )
        return Doubt(question)
    return None
