"""The one way in for files: what a file contains decides who imports it."""

from collections.abc import Callable
from dataclasses import replace
from datetime import date
from typing import Any

from django.db import transaction

from portal.customers.models import User
from portal.formats import recognise
from portal.formats.results import Prices, QuarterHours, Statements
from portal.formats.tables.rows import FaultyRows
from portal.journeys.imports import prices, quarter_hours, statements
from portal.journeys.imports.report import Importer, Occasion, Report
from portal.rules.messages import Message, Refusal

# Each is tried in turn, and raises `UnknownFile` to pass. What it returns has `warnings`.
READERS: list[Callable[[bytes], Any]] = [recognise.read]

# By the type that a reader returns.
IMPORTERS: dict[type, Importer] = {
    QuarterHours: Importer(run=quarter_hours.run, permission="metering.import_meterday"),
    Prices: Importer(run=prices.run, permission="tariffs.import_spotday"),
    Statements: Importer(run=statements.run, permission="banking.add_statement"),
}


def run(
    data: bytes,
    *,
    today: date,
    dry_run: bool = False,
    by: User | None = None,
    meter_number: str = "",
) -> Report:
    """All of the file or none of it. A dry run takes the very same path and keeps nothing."""
    try:
        content = _read(data)
        importer = _importer_for(content, by)
        with transaction.atomic():
            report = importer.run(
                content,
                Occasion(today=today, by_id=by.pk if by else None, meter_number=meter_number),
            )
            is_saved = not (dry_run or report.problems)
            if not is_saved:
                transaction.set_rollback(True)
    except FaultyRows as faults:
        return Report(title=Message("The file has faulty rows"), problems=faults.problems)
    return replace(report, warnings=(*content.warnings, *report.warnings), is_saved=is_saved)


def _read(data: bytes) -> Any:
    unknown = []
    for reader in READERS:
        try:
            return reader(data)
        except recognise.UnknownFile as refusal:
            unknown.append(refusal)
    raise unknown[0]


def _importer_for(content: object, by: User | None) -> Importer:
    importer = IMPORTERS.get(type(content))
    if importer is None:
        raise Refusal("This kind of file can be read, but not imported.")
    if by and not by.has_perm(importer.permission):
        raise Refusal("Your role may not import this kind of file.")
    return importer
