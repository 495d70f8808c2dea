"""The one way in: tells a file by its content and hands it to its reader."""

from collections.abc import Callable, Sequence
from dataclasses import replace
from pathlib import PurePosixPath
from typing import cast

from portal.formats import archives, limits
from portal.formats.bank import camt, exports, mt940, statements
from portal.formats.energy import edifact, mscons, portals, readings, smard
from portal.formats.results import Result, Statements
from portal.formats.tables import headers, sheets, workbook
from portal.formats.tables.columns import Layout
from portal.formats.tables.reader import table_under
from portal.formats.tables.rows import Table
from portal.formats.text import decode, excerpt
from portal.rules.messages import Message, Refusal

TABLES: dict[Layout, Callable[[Table], Result]] = {
    smard.LAYOUT: smard.read,
    exports.LAYOUT: exports.read,
    readings.LAYOUT: readings.read,
    portals.LAYOUT: portals.read,
}


class UnknownFile(Refusal):
    """The file is none of the kinds read here. It may still be a table of another layout."""


def read(data: bytes) -> Result:
    """Statements, readings, quarter hours or prices. Raises `Refusal` with the cause."""
    return cast(Result, read_or_table(data, ()))


def read_or_table(data: bytes, layouts: Sequence[Layout]) -> Result | Table:
    """As `read`, but a table that fits one of these layouts best is returned as it is."""
    limits.check_file(len(data))
    is_packed = data.startswith((*archives.ZIP, archives.GZIP))
    result = _archive(data, layouts) if is_packed else _plain(data, layouts)
    return statements.checked(result) if isinstance(result, Statements) else result


def _plain(data: bytes, layouts: Sequence[Layout]) -> Result | Table:
    warnings: list[Message] = []
    sheets.check_format(data)
    text = decode(data, warnings)
    result: Result | Table
    if camt.OPENING.match(text):
        result = camt.read(text)
    elif edifact.OPENING.match(text):
        result = mscons.read(text)
    elif mt940.OPENING.search(text, 0, 2000):
        result = mt940.read(text)
    else:
        result = _table(sheets.of_text(text), layouts)
    return replace(result, warnings=(*warnings, *result.warnings))


def _table(candidates: Sequence[sheets.Sheet], layouts: Sequence[Layout]) -> Result | Table:
    header = headers.find(candidates, [*TABLES, *layouts])
    if header is None or (header.missing and len(header.found) < 2):
        cause = Message(
            "This is not a bank statement, nor a file of readings, quarter hours or "
            "day-ahead prices: no known format or column headings were found."
        )
        raise UnknownFile(cause)
    table = table_under(header, candidates)
    return TABLES[table.layout](table.checked()) if table.layout in TABLES else table


def _archive(data: bytes, layouts: Sequence[Layout]) -> Result | Table:
    files = archives.unpack(data)
    if archives.is_workbook(files):
        return _table(workbook.sheets_in(files), layouts)
    results, warnings = [], []
    for name, content in files.items():
        if PurePosixPath(name).name.startswith("."):  # what macOS adds to an archive
            continue
        if content.startswith(sheets.PDF):
            warnings.append(Message("{name} is a PDF and was left out.", name=excerpt(name)))
            continue
        try:
            if content.startswith((*archives.ZIP, archives.GZIP)):
                raise Refusal("Please unpack this file and upload it by itself.")
            results.append(_plain(content, layouts))
        except Refusal as cause:
            raise Refusal("In {name}: {cause}", name=excerpt(name), cause=cause.message) from None
    result = _joined(results)
    return replace(result, warnings=(*warnings, *result.warnings))


def _joined(results: list[Result | Table]) -> Result | Table:
    if not results:
        raise Refusal("The archive holds no file that can be read.")
    parts = [result for result in results if isinstance(result, Statements)]
    if len(parts) == len(results):
        return statements.joined(parts)
    if len(results) > 1:
        raise Refusal("Only bank statements can share an archive. Please upload each file alone.")
    return results[0]
