"""MSCONS, the message in which German grid and metering operators send readings and load curves."""

import re
from collections.abc import Iterator
from contextlib import suppress
from dataclasses import dataclass, field, replace
from datetime import UTC, date, datetime, timedelta, timezone
from decimal import Decimal

from portal.formats.energy.clock import day_closed_by
from portal.formats.energy.edifact import Segment, segments
from portal.formats.energy.meters import Obis, meter_at
from portal.formats.energy.series import KWH_PER, Collector
from portal.formats.results import (
    QUARTER_HOUR,
    MeterId,
    QuarterHour,
    QuarterHours,
    Reading,
    Readings,
)
from portal.formats.tables.dates import YEARS
from portal.formats.text import excerpt, tidy
from portal.rules.messages import Message, Refusal
from portal.rules.periods import BERLIN

MEASURED = {"220", "79", "46"}
SUBSTITUTE = {"67", "201", "Z18"}  # substitute, proposed and provisional values
UNITS = {"KWH": "kwh", "KWT": "kw", "MWH": "mwh", "MAW": "mw", "WHR": "wh", "WTT": "w"}
NUMBER = re.compile(r"-?[0-9]{1,13}([.,][0-9]{,9})?")
STAMP = re.compile(r"(\d{4})(\d\d)(\d\d)(?:(\d\d)(\d\d)(\d\d)?([-+][01]\d)?)?", re.A)
START, END, VALID_AT, READ_AT = "163", "164", "7", "9"


@dataclass(slots=True, kw_only=True)
class Quantity:
    """A QTY segment with what the segments around it say."""

    segment: Segment
    message: int
    meter: MeterId
    product: str
    location_dates: dict[str, str]
    dates: dict[str, str] = field(default_factory=dict)


def read(text: str) -> Readings | QuarterHours:
    warnings: list[Message] = []
    readings, collector, left_out = [], Collector(), 0
    for quantity in _quantities(text, warnings):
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


def _quantities(text: str, warnings: list[Message]) -> Iterator[Quantity]:
    meter, product, message, unclosed = MeterId(), "", 0, set()
    location_dates: dict[str, str] = {}
    pending = None
    for segment in segments(text):
        tag = segment.tag
        if pending and tag not in ("DTM", "STS"):
            yield pending
            pending = None
        if tag == "DTM":
            (pending.dates if pending else location_dates)[segment.get(1)] = segment.get(1, 1)
        elif tag == "QTY":
            pending = Quantity(
                segment=segment,
                message=message,
                meter=meter,
                product=product,
                location_dates=location_dates,
            )
        elif tag == "LIN":
            product = ""
        elif tag == "PIA" and segment.get(1) == "5":
            product = ":".join(filter(None, [segment.get(2), segment.get(2, 1)]))
        elif tag == "LOC" and segment.get(1) == "172":
            meter, location_dates = meter_at(tidy(segment.get(2) or segment.get(2, 3))), {}
        elif tag == "RFF" and segment.get(1) == "MG":
            meter = replace(meter, number=tidy(segment.get(1, 1)))
        elif tag == "BGM" and segment.get(3) == "1":
            raise Refusal("This MSCONS message cancels earlier values. Please do that by hand.")
        elif tag in ("UNB", "UNH"):
            if tag in unclosed:
                break
            if tag == "UNH" and segment.get(2) != "MSCONS":
                raise Refusal("The message is {kind}, not MSCONS.", kind=excerpt(segment.get(2)))
            unclosed.add(tag)
            meter, product, message, location_dates = MeterId(), "", segment.number, {}
        elif tag in ("UNZ", "UNT"):
            unclosed.discard("UNB" if tag == "UNZ" else "UNH")
            if tag == "UNT" and segment.get(1).lstrip("0") != str(segment.number - message + 1):
                warnings.append(
                    Message(
                        "The message that ends in segment {number} has another length than it "
                        "states.",
                        number=segment.number,
                    )
                )
    if unclosed or pending:
        raise Refusal("The MSCONS file is cut off. Please ask for it again.")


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
    dates = quantity.dates or quantity.location_dates
    written = next((dates[key] for key in (VALID_AT, READ_AT, END, START) if key in dates), "")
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
