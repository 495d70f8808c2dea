"""The columns that date a row of a time series, in the ways that portals arrange them."""

import re
from collections.abc import Sequence
from datetime import UTC, datetime, time, timedelta
from itertools import pairwise

from portal.formats.tables.columns import Column
from portal.formats.tables.dates import moment_or_time
from portal.formats.tables.rows import FaultyRows, Row, Table
from portal.formats.text import fold
from portal.rules.messages import Message, Refusal
from portal.rules.periods import DAY
from portal.rules.quarters import QUARTER_HOUR

When = Column[datetime | timedelta]


def _column(headings: str, *patterns: str) -> When:
    name, *aliases = headings.split(", ")
    return Column(moment_or_time, name, *aliases, *map(re.compile, patterns), unit="UTC")


STAMP = _column(
    "Zeitstempel, Messzeitpunkt, Ablesezeitpunkt, Zeitpunkt, Datum und Uhrzeit, Datum/Uhrzeit, "
    "Datum/Zeit, Timestamp, Datetime, Datum, Date, Tag"
)
TIME = _column("Uhrzeit, Zeit, Time, Time of day")
START = _column(
    "Datum von, Von-Datum, Ab-Datum, Startdatum, Start date, Date from, Begin date, Zeitraum von, "
    "Zeitstempel von, Intervallbeginn, Beginn, Anfang, Start, Von, From",
    r"^beginn\b|\bbeginn$",
)
START_TIME = _column(
    "Zeit von, Uhrzeit von, Von-Zeit, Ab-Zeit, Startuhrzeit, Startzeit, Start time, Time from"
)
END = _column(
    "Datum bis, Bis-Datum, Enddatum, End date, Date to, Zeitraum bis, Zeitstempel bis, "
    "Intervallende, Ende, End, Bis, To",
    r"^ende\b|\bende$",
)
END_TIME = _column("Zeit bis, Uhrzeit bis, Bis-Zeit, Enduhrzeit, Endzeit, End time, Time to")
COLUMNS = [STAMP, START, END, TIME, START_TIME, END_TIME]

BEGINNING = (START, START_TIME, STAMP, TIME)
ENDING = (END, END_TIME, STAMP, TIME)


def has(table: Table, *columns: When) -> bool:
    return any(column in table.headings for column in columns)


def stamped(table: Table, rows: Sequence[Row]) -> list[tuple[datetime, Row]]:
    """The rows from the oldest on, each with its start, or its end if the file has no start."""
    by_end = has(table, END, END_TIME) and not has_start(table)
    columns = [column for column in (ENDING if by_end else BEGINNING) if has(table, column)]
    in_utc = any("utc" in fold(table.headings[column]) for column in columns)
    found = []
    for row in rows:
        stamp = combined(row, columns)
        if stamp is None:
            raise FaultyRows(
                table.problem(row, columns[0], Message("The date or time is missing."))
            )
        found.append((stamp.replace(tzinfo=UTC) if in_utc and not stamp.tzinfo else stamp, row))
    steps = [(wall(a), wall(b)) for (a, _), (b, _) in pairwise(found) if not _closes_its_day(a, b)]
    if sum(b < a for a, b in steps) > sum(b > a for a, b in steps):
        found.reverse()
    for index, ((last, _), (stamp, row)) in enumerate(pairwise(found[:]), start=1):
        if _closes_its_day(last, stamp):
            found[index] = stamp + DAY, row
    return found


def has_start(table: Table) -> bool:
    """Also true of `Datum; Uhrzeit; Bis`, where the unnamed time is the start."""
    return has(table, START, START_TIME) or (has(table, TIME) and has(table, END, END_TIME))


def combined(row: Row, columns: Sequence[When]) -> datetime | None:
    """The first date in these columns, with the first time of day if it has none of its own."""
    day = clock = None
    for column in columns:
        value = row.get(column)
        if isinstance(value, datetime):
            day = day or value
        elif clock is None:
            clock = value
    return day + clock if day and clock and day.time() == time() else day


def minutes_long(row: Row, start: datetime) -> int | None:
    """By the wall clock and within a day, if the row names its end."""
    end = row.get(END_TIME, row.get(END))
    if end is None:
        return None
    if isinstance(end, timedelta):
        end = datetime.combine(start, time()) + end
    return (wall(end) - wall(start)).seconds // 60


def step_of(starts: Sequence[datetime], *, allowed: Sequence[timedelta]) -> timedelta | None:
    """The shortest distance between two starts, if there are two."""
    step = min((later - earlier for earlier, later in pairwise(sorted(set(starts)))), default=None)
    if step and step not in allowed:
        raise Refusal(
            "The values are {minutes} minutes apart. Please export quarter hours.",
            minutes=step // timedelta(minutes=1),
        )
    return step


def wall(stamp: datetime) -> datetime:
    return stamp.replace(tzinfo=None) if stamp.tzinfo else stamp


def _closes_its_day(last: datetime, midnight: datetime) -> bool:
    """Whether 00:00 follows 23:45 under the same date, and so means 24:00."""
    return last.hour == 23 and wall(last) - wall(midnight) == DAY - QUARTER_HOUR
