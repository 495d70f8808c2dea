"""What an export's value column means: whose meter, which direction and which unit."""

import re
from dataclasses import dataclass
from decimal import Decimal

from portal.formats.energy import meters
from portal.formats.energy import portal_columns as c
from portal.formats.energy.series import KWH_PER
from portal.formats.results import MeterId
from portal.formats.tables.columns import Column
from portal.formats.tables.rows import Row, Table
from portal.formats.text import excerpt, fold
from portal.rules.messages import Refusal

MELO_ID = re.compile(r"\b(?:DE|AT)[0-9]{6}[0-9A-Z]{25}\b")
MALO_ID = re.compile(r"(?:malo|marktlokation)\D{,12}([1-9][0-9]{10})\b")
METER_NUMBER = re.compile(r"Z(?:ä|ae)hlernummer:? (\w*[0-9]\w*)")
# In a title, a bare "KW" is a calendar week, and "Export" and "erzeugt" are said of the file.
TITLE_UNIT = re.compile(r"(?:einheit|unit|\bin|[(\[]):? ?([km]?wh?)\b")
SAID_OF_THE_FILE = re.compile("export|import|erzeugt")


@dataclass(frozen=True, slots=True, kw_only=True)
class Channel:
    column: Column[Decimal]
    meter: MeterId
    feed_in: bool
    factor: Decimal  # to kWh


def channels_of(table: Table, rows: list[Row], title: str) -> list[Channel]:
    """For rows that name the same meter, register and unit. Reactive energy is left out."""
    label, unit = fold(rows[0].get(c.CHANNEL, "")), fold(rows[0].get(c.UNITS, ""))
    obis = meters.Obis.within(label)
    if re.search(c.REACTIVE, f"{label} {unit}") or (obis and not obis.is_active_electricity):
        return []
    channels = []
    for column in (c.REST if c.REST in table.headings else c.DRAWN, c.FED_IN):
        if heading := table.headings.get(column):
            code = obis or meters.Obis.within(heading)
            if code and code.is_reading:
                _check_not_cumulative([row[column] for row in rows if column in row], heading)
            texts = [label, fold(heading), SAID_OF_THE_FILE.sub("", fold(title))]
            feeds_in = obis.is_feed_in if obis else _feeds_in(texts)
            channels.append(
                Channel(
                    column=column,
                    meter=_meter(rows[0], f"{heading} {title}"),
                    feed_in=column is c.FED_IN or feeds_in,
                    factor=_factor(unit=unit, heading=heading, title=title, obis=code),
                )
            )
    return channels


def _check_not_cumulative(values: list[Decimal], heading: str) -> None:
    """Some portals label quarter hours 1.8.0, and others list the meter's readings under it."""
    if values and values[0] != values[-1] and sorted(values) in (values, values[::-1]):
        raise Refusal(
            "The column “{column}” seems to hold meter readings. If so, head it “Zählerstand”.",
            column=excerpt(heading),
        )


def _feeds_in(texts: list[str]) -> bool:
    for text in texts:
        if re.search(c.DRAWS, text):
            return False
        if re.search(c.FEEDS_IN, text):
            return True
    return False


def _factor(*, unit: str, heading: str, title: str, obis: meters.Obis | None) -> Decimal:
    stated = c.UNIT.findall(unit) or c.UNIT.findall(fold(heading))[-1:]
    units = {"".join(parts) for parts in stated} or set(TITLE_UNIT.findall(fold(title)))
    if len(units) == 1:
        return KWH_PER[units.pop()]
    if not units and obis and obis.measure in (5, 9, 29):
        return KWH_PER["kw" if obis.is_power else "kwh"]
    raise Refusal(
        "It is unclear whether the column “{column}” is in kWh or kW. "
        "Please add the unit to its heading.",
        column=excerpt(heading),
    )


def _meter(row: Row, title: str) -> MeterId:
    own = meters.meter_in(row)
    number, malo_id = METER_NUMBER.search(title), MALO_ID.search(title.lower())
    melo_id = MELO_ID.search(title)
    return MeterId(
        number=own.number or (number[1] if number else ""),
        malo_id=own.malo_id or (malo_id[1] if malo_id else ""),
        melo_id=own.melo_id or (melo_id[0] if melo_id else ""),
    )
