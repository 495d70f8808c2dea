"""A list as CSV for German Excel."""

from collections.abc import Iterable, Sequence
from datetime import date, datetime
from decimal import Decimal

from django.http import HttpResponse
from django.utils import timezone

from portal.documents import responses
from portal.formats.tables.writer import Value
from portal.staff.frame import cells


def as_csv(name: str, rows: Iterable[Sequence[object]]) -> HttpResponse:
    return responses.csv(([_cell(value) for value in row] for row in rows), f"{name}.csv")


def _cell(value: object) -> Value:
    match value:
        case datetime():
            return f"{timezone.localtime(value):%d.%m.%Y %H:%M:%S}"
        case Decimal() | date():
            return value
    return cells.plain(value)
