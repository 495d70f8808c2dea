"""Writes a table as German Excel expects it. Text stays text."""

import csv
import io
from collections.abc import Iterable, Sequence
from datetime import date
from decimal import Decimal

from xlsxwriter import Workbook

Value = str | int | Decimal | date | None
Rows = Sequence[Sequence[Value]]

FORMULA_STARTS = ("=", "+", "-", "@")
NARROWEST = 14


def as_csv(rows: Iterable[Iterable[Value]]) -> bytes:
    text = io.StringIO()
    csv.writer(text, delimiter=";").writerows([_spelled(value) for value in row] for row in rows)
    return text.getvalue().encode("utf-8-sig")


def as_xlsx(rows: Rows) -> bytes:
    """A column takes its format from the first value, so that rows added later keep their zeros."""
    file = io.BytesIO()
    options = {"in_memory": True, "strings_to_formulas": False, "strings_to_urls": False}
    with Workbook(file, options) as book:
        sheet = book.add_worksheet()
        formats = {
            str: book.add_format({"num_format": "@"}),
            date: book.add_format({"num_format": "dd.mm.yyyy"}),
        }
        for place, (heading, *values) in enumerate(zip(*rows, strict=True)):
            kind = next((type(value) for value in values if value is not None), str)
            sheet.set_column(place, place, max(NARROWEST, len(str(heading)) + 2), formats.get(kind))
        sheet.write_row(0, 0, rows[0], book.add_format({"bold": True}))
        for number, row in enumerate(rows[1:], start=1):
            sheet.write_row(number, 0, row)
        sheet.freeze_panes(1, 0)
    return file.getvalue()


def _spelled(value: Value) -> str:
    match value:
        case None:
            return ""
        case Decimal():
            return f"{value:f}".replace(".", ",")
        case date():
            return f"{value:%d.%m.%Y}"
        case str() if value.lstrip().startswith(FORMULA_STARTS):
            return f"'{value}"
    return str(value)
