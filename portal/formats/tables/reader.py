"""Reads CSV and xlsx into typed rows, and names each problem's row, column and cause."""

import re
from collections.abc import Sequence
from typing import Any

from portal.formats.tables import headers
from portal.formats.tables.columns import Column
from portal.formats.tables.habits import Habits
from portal.formats.tables.numbers import NUMERIC
from portal.formats.tables.rows import Problem, Row, Table
from portal.formats.tables.sheets import Cell, Line, Sheet
from portal.formats.text import excerpt, tidy
from portal.rules.messages import Message, Refusal

BLANK = {"", "-", "--", "–", "—"}
TOTAL = re.compile(r"(summe|gesamt|gesamtsumme|total|sum):?", re.I)


def table_under(header: headers.Header, candidates: Sequence[Sheet]) -> Table:
    if header.missing:
        raise Refusal(
            "The headings in row {row} lack a column: {names}.",
            row=header.first_row,
            names=", ".join(" / ".join(c.name for c in group) for group in header.missing),
        )
    lines, notes = _body(header)
    warnings = _other_sheets(header, candidates)
    cells = {column: _cells(header, column, lines) for column in header.found}
    numbers = {cell for column in cells if column.kind in NUMERIC for cell in cells[column]}
    rows = [Row(number, {}) for number, _ in lines]
    problems = _overfull(header, lines)
    headings = {column: tidy(header.headings[at[0]]) for column, at in header.found.items()}
    for column, written in cells.items():
        heading = excerpt(headings[column] or column.name)
        habits = Habits(set(written), numbers, header.sheet.separator)
        problems += _fill(rows, column, written, habits=habits, heading=heading)
        warnings += [
            Message("Column “{column}”: {cause}", column=heading, cause=cause)
            for cause in sorted(habits.warnings, key=str)
        ]
    faulty = {problem.row for problem in problems}
    if lines and lines[-1][0] in faulty and any(TOTAL.fullmatch(str(c)) for c in lines[-1][1]):
        total = lines[-1][0]
        problems = [problem for problem in problems if problem.row != total]
        warnings.append(Message("Row {row} was taken for a total and left out.", row=total))
    return Table(
        layout=header.layout,
        rows=tuple(row for row in rows if row.number not in faulty),
        problems=tuple(sorted(problems, key=lambda problem: problem.row)),
        warnings=tuple(warnings),
        headings=headings,
        notes=tuple(notes),
    )


def _body(header: headers.Header) -> tuple[list[Line], list[Sequence[Cell]]]:
    """The lines of data, and the notes around them."""
    lines: list[Line] = []
    notes: list[Sequence[Cell]] = []
    is_note = header.layout.is_note
    for number, cells in header.sheet.lines():
        if BLANK.issuperset(cells):
            continue
        if number < header.first_row or (is_note and is_note(cells)):
            notes.append(cells)
        elif number > header.last_row and cells != header.headings:  # repeated in joined files
            lines.append((number, cells))
    return lines, notes


def _other_sheets(header: headers.Header, candidates: Sequence[Sheet]) -> list[Message]:
    others = [sheet for sheet in candidates if sheet.name != header.sheet.name]
    return [
        Message("The sheet “{name}” has such a table too, and was not read.", name=excerpt(s.name))
        for s in others
        if (other := headers.find([s], [header.layout])) and not other.missing
    ]


def _cells(header: headers.Header, column: Column[Any], lines: list[Line]) -> list[Cell]:
    first, *rivals = header.found[column]
    cells = _cells_at(first, lines)
    for rival in rivals:
        if _cells_at(rival, lines) != cells:
            raise Refusal(
                "Two columns could be “{name}”: “{first}” and “{second}”. Please remove one.",
                name=column.name,
                first=excerpt(header.headings[first]),
                second=excerpt(header.headings[rival]),
            )
    return cells


def _cells_at(place: int, lines: list[Line]) -> list[Cell]:
    return [cells[place] if place < len(cells) else "" for _, cells in lines]


def _overfull(header: headers.Header, lines: list[Line]) -> list[Problem]:
    """Rows whose cells have slipped, mostly over a separator in a number or text."""
    if not header.sheet.separator:
        return []
    named = len(header.headings)
    usual = max(named, min((len(cells) for _, cells in lines), default=0))
    commas = header.sheet.separator == ","
    cause = Message("The row has more cells than there are headings. Is a separator in a value?")
    return [
        Problem(number, "", cause)
        for number, cells in lines
        if len(cells) > named and (any(cells[named:]) or (commas and len(cells) > usual))
    ]


def _fill(
    rows: list[Row], column: Column[Any], cells: list[Cell], *, habits: Habits, heading: str
) -> list[Problem]:
    """Puts one column's values into the rows. Each distinct cell is read only once."""
    values: dict[Cell, Any] = {}
    causes: dict[Cell, Message] = {}
    for cell in habits.cells:
        try:
            value = None if cell in BLANK else column.kind(cell, habits)
        except Refusal as refusal:
            causes[cell] = refusal.message
            continue
        if value is not None and value != "":
            values[cell] = value
        elif column.required:
            causes[cell] = Message("A value is missing.")
    problems = []
    for row, cell in zip(rows, cells, strict=True):
        if cell in values:
            row.values[column] = values[cell]
        elif cell in causes:
            problems.append(Problem(row.number, heading, causes[cell]))
    return problems
