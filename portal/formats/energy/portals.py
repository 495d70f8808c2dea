"""Quarter hours as the portals of German and Austrian grid operators export them."""

import re
from collections import defaultdict
from collections.abc import Iterable
from datetime import datetime, time
from decimal import Decimal

from portal.formats.energy import clock, meters, stamps
from portal.formats.energy import portal_columns as c
from portal.formats.energy.channels import Channel, channels_of
from portal.formats.energy.series import Collector
from portal.formats.results import QuarterHour, QuarterHours
from portal.formats.tables.rows import FaultyRows, Problem, Row, Table
from portal.formats.text import fold
from portal.rules.messages import Message, Refusal
from portal.rules.periods import BERLIN
from portal.rules.quarters import QUARTER_HOUR

LAYOUT = c.LAYOUT

SUBSTITUTED = re.compile(
    r"ersatz|schaetz|rechnerisch|vorlaeufig|interpol|substit|estim|\b(est|l2|l3)\b|^(e|v|67)$"
)
UNUSABLE = re.compile(r"ungueltig|fehl|gestoert|kein wert|nicht v|invalid|missing|^(f|g|20)$")
# An end may be written as 00:14, and across a clock change it is an hour off.
WALL_MINUTES = {None, 14, 15, 74, 75, 24 * 60 - 46, 24 * 60 - 45}
DESCRIBING = (meters.METER, meters.MALO, meters.MELO, c.CHANNEL, c.UNITS)


def read(table: Table) -> QuarterHours:
    groups = defaultdict(list)
    for row in table.rows:
        if row.values:
            groups[tuple(map(row.values.get, DESCRIBING))].append(row)
    title = " ".join(str(cell) for cells in table.notes for cell in cells if cell != "")[:2000]
    collector, warnings = Collector(), list(table.warnings)
    for rows in groups.values():
        if channels := channels_of(table, rows, title):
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
    elif all(stamp.time() == time() for stamp, _ in stamped):
        raise Refusal("The rows have days but no times. Please export quarter hours.")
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
