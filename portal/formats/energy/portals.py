"""Quarter hours as the portals of German and Austrian grid operators export them."""

import re
from collections import defaultdict
from collections.abc import Iterable
from dataclasses import dataclass
from datetime import datetime, time
from decimal import Decimal

from portal.formats.energy import clock, meters, stamps
from portal.formats.energy import portal_columns as c
from portal.formats.energy.series import KWH_PER, Collector
from portal.formats.results import QUARTER_HOUR, MeterId, QuarterHour, QuarterHours
from portal.formats.tables.columns import Column
from portal.formats.tables.rows import FaultyRows, Problem, Row, Table
from portal.formats.text import excerpt, fold
from portal.rules.messages import Message, Refusal
from portal.rules.periods import BERLIN

LAYOUT = c.LAYOUT

MELO_ID = re.compile(r"\b(?:DE|AT)[0-9]{6}[0-9A-Z]{25}\b")
MALO_ID = re.compile(r"(?:malo|marktlokation)\D{,12}([1-9][0-9]{10})\b")
METER_NUMBER = re.compile(r"Z(?:ä|ae)hlernummer:? (\w*[0-9]\w*)")
SUBSTITUTED = re.compile(
    r"ersatz|schaetz|rechnerisch|vorlaeufig|interpol|substit|estim|\b(est|l2|l3)\b|^(e|v|67)$"
)
UNUSABLE = re.compile(r"ungueltig|fehl|gestoert|kein wert|nicht v|invalid|missing|^(f|g|20)$")
# An end may be written as 00:14, and across a clock change it is an hour off.
WALL_MINUTES = {None, 14, 15, 74, 75, 24 * 60 - 46, 24 * 60 - 45}
DESCRIBING = (meters.METER, meters.MALO, meters.MELO, c.CHANNEL, c.UNITS)


@dataclass(frozen=True, slots=True, kw_only=True)
class Channel:
    column: Column[Decimal]
    meter: MeterId
    feed_in: bool
    factor: Decimal  # to kWh


def read(table: Table) -> QuarterHours:
    groups = defaultdict(list)
    for row in table.rows:
        if any(column in row for column in (*stamps.COLUMNS, c.DRAWN, c.REST, c.FED_IN)):
            groups[tuple(map(row.values.get, DESCRIBING))].append(row)
    title = " ".join(str(cell) for cells in table.notes for cell in cells if cell != "")[:2000]
    collector, warnings = Collector(), list(table.warnings)
    for rows in groups.values():
        if channels := _channels(table, rows[0], title):
            for start_at, row in _timed(table, rows, warnings):
                for channel in channels:
                    try:
                        _collect(collector, channel, start_at, row)
                    except Refusal as refusal:
                        problem = table.problem(row, channel.column, refusal.message)
                        raise FaultyRows(problem) from None
    if not collector:
        raise Refusal("The table has headings but no values.")
    return collector.result(dict.fromkeys(warnings))


def _channels(table: Table, row: Row, title: str) -> list[Channel]:
    """What the value columns mean in rows like this one. Reactive energy is left out."""
    label, folded_title = fold(row.get(c.CHANNEL, "")), fold(title)
    obis = meters.Obis.within(label)
    reactive = re.search(c.REACTIVE, f"{label} {fold(row.get(c.UNITS, ''))}")
    if reactive or (obis and not obis.is_active_electricity):
        return []
    channels = []
    for column in (c.REST if c.REST in table.headings else c.DRAWN, c.FED_IN):
        if heading := table.headings.get(column):
            clues = [fold(heading), label, folded_title]
            channels.append(
                Channel(
                    column=column,
                    meter=_meter(row, f"{heading} {title}"),
                    feed_in=column is c.FED_IN or _feeds_in([label, *clues], obis),
                    factor=_factor(table, row, column, clues),
                )
            )
    return channels


def _feeds_in(clues: list[str], obis: meters.Obis | None) -> bool:
    if obis:
        return obis.is_feed_in
    for clue in clues:
        # In a title, "Export" is what was done with the data.
        words = clue.replace("export", "") if clue is clues[-1] else clue
        if re.search(c.DRAWS, words):
            return False
        if re.search(c.FEEDS_IN, words.replace("erzeugt", "")):
            return True
    return False


def _factor(table: Table, row: Row, column: Column[Decimal], clues: list[str]) -> Decimal:
    for clue in [fold(row.get(c.UNITS, "")), *clues]:
        if len(units := set(c.UNIT.findall(clue))) == 1:
            return KWH_PER[units.pop()]
        obis = meters.Obis.within(clue)
        if obis and obis.measure in (5, 9, 29):
            return KWH_PER["kw" if obis.is_power else "kwh"]
    raise Refusal(
        "It is unclear whether the column “{column}” is in kWh or kW. "
        "Please add the unit to its heading.",
        column=excerpt(table.headings[column]),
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


def _timed(
    table: Table, rows: list[Row], warnings: list[Message]
) -> Iterable[tuple[datetime | None, Row]]:
    stamped = stamps.stamped(table, rows)
    if stamps.has_start(table):
        ends = False
        for stamp, row in stamped:
            if stamps.minutes_long(row, stamp) not in WALL_MINUTES:
                cause = Message("This is not a quarter hour. Please export quarter hours.")
                raise FaultyRows(Problem(row.number, "", cause))
    elif stamps.has(table, stamps.END, stamps.END_TIME):
        ends = True
    else:
        ends = _are_ends(table, stamped[0][0], stamped[-1][0], warnings)
    starts = list(clock.starts((stamp for stamp, _ in stamped), ends=ends))
    stamps.step_of([start for start in starts if start], allowed=[QUARTER_HOUR])
    return zip(starts, (row for _, row in stamped), strict=True)


def _are_ends(table: Table, first: datetime, last: datetime, warnings: list[Message]) -> bool:
    """Exports hold whole days: 00:00 to 23:45 if stamps are starts, 00:15 to 00:00 if ends."""
    begins, stops = ((s.astimezone(BERLIN) if s.tzinfo else s).time() for s in (first, last))
    for_starts = (begins == time(0, 0)) + (stops == time(23, 45))
    for_ends = (begins == time(0, 15)) + (stops == time(0, 0))
    if for_starts != for_ends:
        return for_ends > for_starts
    if fold(table.headings.get(stamps.STAMP, "")) == "messzeitpunkt":  # Netz NÖ's word for ends
        return True
    warnings.append(
        Message(
            "The file does not say whether a time is the start or the end of its quarter hour. "
            "It was read as the start. If that is wrong, head the column “Ende”."
        )
    )
    return False


def _collect(collector: Collector, channel: Channel, start_at: datetime | None, row: Row) -> None:
    value, mark = row.get(channel.column), row.get(c.SUBSTITUTE, False)
    if value is None and isinstance(mark, Decimal) and channel.column is not c.FED_IN:
        value, mark = mark, True
    status = fold(row[c.STATUS]) if c.STATUS in row else ""
    substitute = bool(mark or (status and SUBSTITUTED.search(status)))
    if value is None or (status and not substitute and UNUSABLE.search(status)):
        return
    if start_at is not None:
        quarter_hour = QuarterHour(start_at, value * channel.factor, substitute)
        collector.add(channel.meter, quarter_hour, feed_in=channel.feed_in)
    elif value:  # Some portals pad the short day with zeros.
        raise Refusal("This time does not exist, because the clocks go forward.")
