"""MSCONS, in which German grid and metering operators send readings and quarter hours."""

import re
from contextlib import suppress
from datetime import UTC, date, datetime, timedelta, timezone
from decimal import Decimal
from itertools import product

from portal.formats.energy.clock import day_closed_by
from portal.formats.energy.meters import Obis
from portal.formats.energy.quantities import Quantity, quantities
from portal.formats.energy.series import KWH_PER, Collector
from portal.formats.results import QuarterHour, QuarterHours, Reading, Readings
from portal.formats.tables.dates import YEARS
from portal.formats.text import excerpt
from portal.rules.messages import Message, Refusal
from portal.rules.periods import BERLIN
from portal.rules.quarters import QUARTER_HOUR

MEASURED = {"220", "79", "46"}
SUBSTITUTE = {"67", "201", "Z18"}  # substitute, proposed and provisional values
UNITS = {"KWH": "kwh", "KWT": "kw", "MWH": "mwh", "MAW": "mw", "WHR": "wh", "WTT": "w"}
POWER_UNITS = {"KWT", "MAW", "WTT"}
NUMBER = re.compile(r"-?[0-9]{1,13}([.,][0-9]{,9})?")
STAMP = re.compile(r"(\d{4})(\d\d)(\d\d)(?:(\d\d)(\d\d)(\d\d)?([-+][01]\d)?)?", re.A)
START, END, VALID_AT, READ_AT = "163", "164", "7", "9"


def read(text: str) -> Readings | QuarterHours:
    warnings: list[Message] = []
    readings, collector, left_out = [], Collector(), 0
    for quantity in quantities(text, warnings):
        try:
            obis = _obis(quantity)
            if not obis.is_active_electricity:
                continue
            if quantity.segment.get(1) not in MEASURED | SUBSTITUTE:
                left_out += 1
            elif obis.is_reading:
                readings.append(_reading(quantity, obis))
            elif value := _quarter_hour(quantity, obis):
                collector.add(
                    quantity.meter, value, feed_in=obis.is_feed_in, delivery=quantity.message
                )
            else:
                left_out += 1
        except Refusal as refusal:
            number, cause = quantity.segment.number, refusal.message
            raise Refusal("Segment {number}: {cause}", number=number, cause=cause) from None
    if left_out:
        warnings.append(
            Message(
                "Values left out as unusable, forecast, or neither a reading nor a quarter hour: "
                "{count}.",
                count=left_out,
            )
        )
    if readings and collector:
        raise Refusal("The file mixes readings and quarter hours. Please ask for separate files.")
    if not readings and not collector:
        raise Refusal("The MSCONS file holds no usable readings or quarter hours of electricity.")
    return Readings(tuple(readings), tuple(warnings)) if readings else collector.result(warnings)


def _obis(quantity: Quantity) -> Obis:
    if obis := Obis.within(quantity.product):
        return obis
    raise Refusal("The OBIS code is missing.")


def _value(quantity: Quantity, *, usual_unit: str) -> Decimal:
    written, unit = quantity.segment.get(1, 1), quantity.segment.get(1, 2)
    if not NUMBER.fullmatch(written):
        raise Refusal("“{value}” is not a number.", value=excerpt(written))
    if unit and unit not in UNITS:
        raise Refusal("The unit “{value}” is not known.", value=excerpt(unit))
    if not str(quantity.meter):
        raise Refusal("Neither a meter nor a location is named.")
    value = Decimal(written.replace(",", "."))
    if value < 0:
        raise Refusal("The value must not be negative.")
    return value * KWH_PER[UNITS.get(unit, usual_unit)]


def _reading(quantity: Quantity, obis: Obis) -> Reading:
    if (unit := quantity.segment.get(1, 2)) in POWER_UNITS:
        raise Refusal("“{value}” is a unit of power, but a reading counts energy.", value=unit)
    sources = product((quantity.dates, quantity.location_dates), (VALID_AT, READ_AT, END, START))
    written = next((dates[key] for dates, key in sources if key in dates), "")
    return Reading(
        meter=quantity.meter,
        register=str(obis),
        day=_day(written),
        kwh=_value(quantity, usual_unit="kwh"),
        substitute=quantity.segment.get(1) in SUBSTITUTE,
        row=quantity.segment.number,
    )


def _quarter_hour(quantity: Quantity, obis: Obis) -> QuarterHour | None:
    if obis.measure == 6:  # the month's peak
        return None
    start_at = _instant(quantity.dates.get(START, ""))
    if _instant(quantity.dates.get(END, "")) - start_at != QUARTER_HOUR:
        return None
    kwh = _value(quantity, usual_unit="kw" if obis.is_power else "kwh")
    return QuarterHour(start_at, kwh, quantity.segment.get(1) in SUBSTITUTE)


def _day(written: str) -> date:
    instant = _instant(written)
    is_bare_day = len(written) == len("20261231")
    return instant.astimezone(BERLIN).date() if is_bare_day else day_closed_by(instant)


def _instant(written: str) -> datetime:
    """The formats 102, 203, 204, 303 and 304. Without an offset, the time is German."""
    if not written:
        raise Refusal("The date or time is missing.")
    if (found := STAMP.fullmatch(written)) and int(found[1]) in YEARS:
        year, month, day, hour, minute, second = (int(part or 0) for part in found.groups()[:6])
        zone = timezone(timedelta(hours=int(found[7]))) if found[7] else BERLIN
        with suppress(ValueError):
            return datetime(year, month, day, hour, minute, second, tzinfo=zone).astimezone(UTC)
    raise Refusal("“{value}” is not a date.", value=excerpt(written))
