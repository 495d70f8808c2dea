"""Stores a smart meter's quarter hours, and gives them back by day. A gap is never a zero."""

from collections.abc import Iterable, Mapping
from dataclasses import dataclass, field
from datetime import date
from decimal import Decimal

from django.db.models import QuerySet

from portal.formats.results import QuarterHour
from portal.metering.models import Meter, MeterDay, SupplyPoint
from portal.metering.readings import measured, values_of
from portal.rules import money
from portal.rules.load import days
from portal.rules.messages import Refusal
from portal.rules.periods import DAY, Period
from portal.tariffs.choices import MeterKind

PLACES = 6
LARGEST_KWH = 100_000
STORED = ("drawn", "fed_in", "substitutes", "kwh", "fed_in_kwh", "missing")


@dataclass
class Stored:
    added: list[date] = field(default_factory=list)
    corrected: list[date] = field(default_factory=list)
    known: list[date] = field(default_factory=list)
    without_meter: list[date] = field(default_factory=list)


def store(
    point: SupplyPoint, *, drawn: Iterable[QuarterHour] = (), fed_in: Iterable[QuarterHour] = ()
) -> Stored:
    """A later value replaces an earlier one. What a delivery leaves out stays as it is."""
    taken, given = (days.by_day((each.start_at, each) for each in run) for run in (drawn, fed_in))
    arrived, stored, changed = sorted({*taken, *given}), Stored(), []
    if not arrived:
        return stored
    meters = list(point.meters.filter(kind=MeterKind.SMART))
    on_file = {row.date: row for row in of(point, Period(arrived[0], arrived[-1]))}
    for day in arrived:
        meter = _fitted(meters, day)
        if meter is None:
            stored.without_meter.append(day)
            continue
        old = on_file.get(day) or MeterDay(meter=meter, date=day, drawn=[None] * days.length(day))
        new = _merged(old, taken.get(day, {}), given.get(day, {}))
        if all(getattr(old, name) == getattr(new, name) for name in STORED[:3]):
            stored.known.append(day)
            continue
        pairs = zip(old.drawn + old.fed_in, new.drawn + new.fed_in, strict=False)
        is_correction = any(before not in (None, after) for before, after in pairs)
        (stored.corrected if is_correction else stored.added).append(day)
        changed.append(new)
    MeterDay.objects.bulk_create(
        changed, update_conflicts=True, unique_fields=["meter", "date"], update_fields=STORED
    )
    return stored


def of(point: SupplyPoint, period: Period) -> QuerySet[MeterDay]:
    return MeterDay.objects.filter(meter__point=point, date__range=(period.first, period.last))


def complete_days(point: SupplyPoint, period: Period) -> dict[date, list[Decimal]]:
    """In kWh, and corrected if the meter has failed a test."""
    rows = of(point, period).filter(missing=0).values_list("date", "drawn", "meter__correction")
    return {
        day: list(map(Decimal, drawn)) if factor == 1 else [Decimal(kwh) * factor for kwh in drawn]
        for day, drawn, factor in rows
    }


def gaps(point: SupplyPoint, period: Period) -> list[date]:
    complete = set(of(point, period).filter(missing=0).values_list("date", flat=True))
    return [day for day in period if day not in complete]


def dial_on(meter: Meter, day: date) -> Decimal | None:
    """The sum of its registers at a day's end: the latest reading plus the quarter hours since."""
    reading = measured(meter).filter(date__lte=day).last()
    if reading is None:
        return None
    rows = meter.days.filter(date__range=(reading.date + DAY, day), missing=0)
    daily = list(rows.values_list("kwh", flat=True))
    if len(daily) != (day - reading.date).days:
        return None
    # No correction: the dial of a meter that failed its test is as wrong as its quarter hours.
    return sum(values_of(reading).values()) + sum(daily, Decimal(0)) / meter.factor


def _fitted(meters: list[Meter], day: date) -> Meter | None:
    """Both halves of the day of an exchange go to the earlier smart meter."""
    fitted = (
        meter
        for meter in meters
        if (meter.installed_date or day) <= day <= (meter.removed_date or day)
    )
    return min(fitted, key=lambda meter: meter.removed_date or date.max, default=None)


def _merged(
    old: MeterDay, taken: Mapping[int, QuarterHour], given: Mapping[int, QuarterHour]
) -> MeterDay:
    drawn = _overlaid(old.drawn, taken)
    fed_in = _overlaid(old.fed_in or [None] * len(drawn), given) if given else old.fed_in
    substitutes = {index for index in old.substitutes if index not in taken}
    substitutes |= {index for index, value in taken.items() if value.substitute}
    return MeterDay(
        meter_id=old.meter_id,
        date=old.date,
        drawn=drawn,
        fed_in=fed_in,
        substitutes=sorted(substitutes),
        kwh=sum(Decimal(kwh) for kwh in drawn if kwh),
        fed_in_kwh=sum(Decimal(kwh) for kwh in fed_in if kwh),
        missing=drawn.count(None),
    )


def _overlaid(old: list[str | None], new: Mapping[int, QuarterHour]) -> list[str | None]:
    values = list(old)
    for index, value in new.items():
        if value.kwh >= LARGEST_KWH:
            raise Refusal(
                "The value for {time} is too large for a quarter hour. Please check the unit.",
                time=value.start_at,
            )
        values[index] = f"{money.rounded(value.kwh, PLACES).normalize():f}"
    return values
