"""A list as CSV for German Excel: UTF-8 with a BOM, semicolons and decimal commas."""

import csv
from collections.abc import Iterable, Sequence
from datetime import date, datetime
from decimal import Decimal

from django.http import HttpResponse
from django.utils import timezone
from django.utils.http import content_disposition_header

from portal.staff.frame import cells

FORMULA_STARTS = ("=", "+", "-", "@")


def as_csv(name: str, rows: Iterable[Sequence[object]]) -> HttpResponse:
    response = HttpResponse("\ufeff", content_type="text/csv; charset=utf-8")
    response["Content-Disposition"] = str(content_disposition_header(True, f"{name}.csv"))
    csv.writer(response, delimiter=";").writerows([_cell(value) for value in row] for row in rows)
    return response


def _cell(value: object) -> str:
    match value:
        case Decimal():
            return f"{value:f}".replace(".", ",")
        case datetime():
            return f"{timezone.localtime(value):%d.%m.%Y %H:%M:%S}"
        case date():
            return f"{value:%d.%m.%Y}"
    words = cells.plain(value)
    return f"'{words}" if words.lstrip().startswith(FORMULA_STARTS) else words
