"""Finds the line that names a table's columns, on any sheet and below any title."""

import re
from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from itertools import zip_longest
from typing import Any

from portal.formats import limits
from portal.formats.tables.columns import Column, Layout, key_of
from portal.formats.tables.sheets import Cell, Sheet
from portal.formats.text import fold

UNITS = {"kwh", "kw", "wh", "w", "mwh", "mw", "kvarh", "kvar", "eur", "eurmwh", "ctkwh"}
BRACKETED = re.compile(r"[(\[][^0-9]{1,12}[)\]]")
LONGEST_HEADING = 200


@dataclass(frozen=True)
class Header:
    layout: Layout
    sheet: Sheet
    first_row: int
    last_row: int  # the next one, if that gives the units
    headings: list[str]
    found: dict[Column[Any], list[int]]  # the places that fit each column equally well

    @property
    def missing(self) -> list[Sequence[Column[Any]]]:
        groups = [*([c] for c in self.layout.columns if c.required), *self.layout.one_of]
        return [group for group in groups if self.found.keys().isdisjoint(group)]


def find(sheets: Sequence[Sheet], layouts: Sequence[Layout]) -> Header | None:
    """The first complete header with the most columns, or else the nearest miss.

    A miss with over twice the columns wins, so that a list of customers which lacks one column
    is not taken for a list of postcodes.
    """
    headers = (header for sheet in sheets for header in _headers(sheet, layouts) if header.found)
    return max(headers, key=_fit, default=None)


def _fit(header: Header) -> tuple[int, bool]:
    return len(header.found) * (1 if header.missing else 2), not header.missing


def _headers(sheet: Sheet, layouts: Sequence[Layout]) -> Iterator[Header]:
    for (row, cells), below in zip_longest(sheet.head, sheet.head[1:]):
        limits.check_table(columns=len(cells))
        headings, last_row = _texts(cells), row
        if below and _are_units(units := _texts(below[1][: len(cells)])):
            pairs = zip_longest(headings, units, fillvalue="")
            headings, last_row = [" ".join(pair).strip() for pair in pairs], below[0]
        lefts = ["", *headings]
        names = [fold(own or f"after {left}") for own, left in zip(headings, lefts, strict=False)]
        keyed = [(name, key_of(name)) for name in names]
        for layout in layouts:
            found = {c: places for c in layout.columns if (places := _places(c, keyed, headings))}
            yield Header(layout, sheet, row, last_row, headings, found)


def _places(column: Column[Any], keyed: list[tuple[str, str]], headings: list[str]) -> list[int]:
    ranks = {
        place: rank
        for place, (name, key) in enumerate(keyed)
        if (rank := column.rank(folded=name if headings[place] else "", key=key)) is not None
    }
    best = min(ranks.values(), default=None)
    return [place for place, rank in ranks.items() if rank == best]


def _texts(cells: Sequence[Cell]) -> list[str]:
    return [str(cell)[:LONGEST_HEADING] for cell in cells]


def _are_units(texts: list[str]) -> bool:
    filled = [fold(text) for text in texts if text]
    return bool(filled) and all(
        key_of(text) in UNITS or BRACKETED.fullmatch(text) for text in filled
    )
