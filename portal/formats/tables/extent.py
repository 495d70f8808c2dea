"""Measures a workbook before it is loaded.

Calamine fills in each sheet's whole rectangle and copies a shared text into every cell that uses
it. So a tiny file can ask for more memory than there is, which would end the process.
"""

import re
from functools import lru_cache, reduce
from xml.parsers import expat

from portal.formats import limits

PLACE = re.compile(r"([A-Z]{1,9})([0-9]{1,12})")


def check(files: dict[str, bytes]) -> None:
    """Raises `Refusal` beyond the limits, and `ValueError` or `ExpatError` for broken XML."""
    meter = _Meter()
    for name, part in files.items():
        if name.lower().endswith("sharedstrings.xml"):
            meter.scan(part)
    for part in files.values():
        if b"sheetData" in part:
            meter.scan(part)


class _Meter:
    def __init__(self) -> None:
        self.lengths: list[int] = []  # of the shared texts
        self.cells = self.copied = 0
        self.row = self.column = self.rows = self.columns = self.cell_row = 0
        self.is_shared = False
        self.text = ""

    def scan(self, part: bytes) -> None:
        self.row = self.column = self.rows = self.columns = 0
        parser = expat.ParserCreate()
        parser.buffer_text = True
        parser.StartDoctypeDeclHandler = self.doctype
        parser.StartElementHandler = self.start
        parser.CharacterDataHandler = self.characters
        parser.EndElementHandler = self.end
        parser.Parse(part, True)
        self.cells += self.rows * self.columns
        limits.check_table(cells=self.cells)

    def doctype(self, *declaration: object) -> None:
        raise ValueError(declaration)

    def start(self, name: str, attributes: dict[str, str]) -> None:
        match name.rpartition(":")[2]:
            case "c":
                self.cell_row, self.column = self.row, self.column + 1
                if "r" in attributes:
                    self.cell_row, self.column = _place(attributes["r"])
                self.is_shared, self.text = attributes.get("t") == "s", ""
            case "v" | "is" if self.cell_row > self.rows or self.column > self.columns:
                self.rows = max(self.rows, self.cell_row)
                self.columns = max(self.columns, self.column)
                limits.check_table(rows=self.rows, columns=self.columns)
            case "row":
                self.row, self.column = int(attributes.get("r", self.row + 1)), 0
            case "si":
                self.lengths.append(0)
            case "sst":
                limits.check_table(cells=int(attributes.get("uniqueCount", 0)))

    def characters(self, text: str) -> None:
        if self.is_shared:
            self.text = (self.text + text).strip()[-20:]
        elif self.lengths and not self.row:
            self.lengths[-1] += len(text)

    def end(self, name: str) -> None:
        if self.is_shared and self.text and name.rpartition(":")[2] == "v":
            self.copied += self.lengths[int(self.text)]
            limits.check_unzipped(self.copied)


def _place(reference: str) -> tuple[int, int]:
    if not (found := PLACE.fullmatch(reference.upper())):
        raise ValueError(reference)
    return int(found[2]), _column_number(found[1])


@lru_cache(maxsize=limits.COLUMNS)
def _column_number(letters: str) -> int:
    return reduce(lambda number, letter: number * 26 + ord(letter) - ord("A") + 1, letters, 0)
