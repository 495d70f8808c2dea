"""The visible worksheets of an xlsx file."""

import io
import math
import re
from collections.abc import Iterator, Sequence
from datetime import date, datetime, time, timedelta
from decimal import Decimal
from functools import lru_cache, partial, reduce

from python_calamine import CalamineWorkbook, SheetMetadata, SheetTypeEnum, SheetVisibleEnum

from portal.formats import limits
from portal.formats.tables.sheets import Cell, Line, Sheet, filled
from portal.rules.messages import Refusal

TAG = re.compile(rb"<(?:\w+:)?(row|c)\b([^<>]*)>(?:\s*<(?:\w+:)?v>\s*(\d{1,9})\s*<)?")
PLACE = re.compile(rb"""\br\s*=\s*["']([A-Za-z]{,9})(\d{,12})""")
SHARED = re.compile(rb"""\bt\s*=\s*["']s["']""")
STRING_START = re.compile(rb"<(?:\w+:)?si\b")
STRING_COUNT = re.compile(rb"""uniqueCount\s*=\s*["']\+?0*(\d{1,20})""")


def sheets_in(data: bytes, files: dict[str, bytes]) -> list[Sheet]:
    _check_size(files)
    try:
        book = CalamineWorkbook.from_filelike(io.BytesIO(data))
        grids = {
            sheet.name: book.get_sheet_by_name(sheet.name).to_python(skip_empty_area=False)
            for sheet in _listed(book, len(files))
        }
    except (KeyboardInterrupt, SystemExit):
        raise
    except BaseException:  # A panic in calamine's Rust is no Exception.
        raise Refusal("The file is damaged or protected by a password.") from None
    return [Sheet(partial(_lines, grid), name=name) for name, grid in grids.items()]


def _listed(book: CalamineWorkbook, most: int) -> list[SheetMetadata]:
    return [
        sheet
        for sheet in book.sheets_metadata[:most]
        if sheet.typ == SheetTypeEnum.WorkSheet and sheet.visible == SheetVisibleEnum.Visible
    ]


def _lines(grid: Sequence[Sequence[object]]) -> Iterator[Line]:
    return filled([_cell(value) for value in row] for row in grid)


def _cell(value: object) -> Cell:
    match value:
        case str():
            return value.strip()
        case bool():
            return str(value)
        case int() | float() if math.isfinite(value):
            return Decimal(f"{value:.15g}")  # Excel's own precision
        case datetime() | timedelta():
            return value
        case date():
            return datetime.combine(value, time())
        case time():
            return datetime.combine(date.min, value) - datetime.min  # noqa: DTZ901
    return str(value)


def _check_size(files: dict[str, bytes]) -> None:
    """Calamine fills in each sheet's whole rectangle and copies a shared text into every cell.

    So a tiny file can ask for more memory than there is, which would end the process.
    """
    strings = b"".join(part for name, part in files.items() if "sharedstrings" in name.lower())
    limits.check_table(cells=max(map(int, STRING_COUNT.findall(strings)), default=0))
    lengths = [len(text) for text in STRING_START.split(strings)[1:]]
    cells = letters = 0
    for part in files.values():
        rows, columns, copied = _extent(part, lengths)
        cells += rows * columns
        letters += copied
        limits.check_table(rows=rows, columns=columns, cells=cells)
        limits.check_unzipped(letters)


def _extent(part: bytes, lengths: list[int]) -> tuple[int, int, int]:
    """The last row and column with a value, and how much shared text the cells hold."""
    row = column = rows = columns = copied = 0
    for found in TAG.finditer(part):
        tag, attributes, value = found.groups()
        letters, digits = place.groups() if (place := PLACE.search(attributes)) else (b"", b"")
        if tag == b"row":
            row, column = int(digits or row + 1), 0
            continue
        column = _column_number(letters) or column + 1
        if not attributes.endswith(b"/"):
            rows, columns = max(rows, int(digits or row)), max(columns, column)
            if value and int(value) < len(lengths) and SHARED.search(attributes):
                copied += lengths[int(value)]
    return rows, columns, copied


@lru_cache(maxsize=limits.COLUMNS)
def _column_number(letters: bytes) -> int:
    return reduce(lambda number, letter: number * 26 + letter - ord("A") + 1, letters.upper(), 0)
