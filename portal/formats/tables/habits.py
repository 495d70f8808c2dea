"""How a column writes numbers and dates, judged from the cells that leave no doubt."""

import re
from collections.abc import Collection, Iterable
from dataclasses import dataclass, field
from functools import cached_property
from typing import TypeVar

from portal.formats.tables.sheets import Cell
from portal.rules.messages import Message

T = TypeVar("T")

DOUBTFUL = re.compile(r"[1-9][0-9]{,2}[.,][0-9]{3}")
FIGURES = re.compile(r"[0-9]*[.,][0-9.,]*[0-9]")
SLASHED = re.compile(r"([0-9]{1,2})[/-]([0-9]{1,2})[/-]")
OTHER_MARK = {",": ".", ".": ","}


@dataclass
class Habits:
    cells: Collection[Cell] = ()
    numbers: Collection[Cell] = ()  # of all the table's number columns
    separator: str = ""
    warnings: set[Message] = field(default_factory=set)

    @cached_property
    def decimal_mark(self) -> str | None:
        return _agreed(_marks(self.cells) or _marks(self.numbers))

    @cached_property
    def day_first(self) -> bool | None:
        pairs = [found.groups() for cell in _texts(self.cells) if (found := SLASHED.match(cell))]
        return _agreed({int(a) > 12 for a, b in pairs if max(int(a), int(b)) > 12})


def shown_mark(figures: str) -> str | None:
    """The decimal mark that these figures prove: `1,5` and `1.000.000` do, `1.234` does not."""
    last = max(figures.rfind(","), figures.rfind("."))
    if last < 0 or DOUBTFUL.fullmatch(figures):
        return None
    mark = figures[last]
    return OTHER_MARK[mark] if figures.count(mark) > 1 else mark


def _marks(cells: Iterable[Cell]) -> set[str]:
    found = (FIGURES.search(cell[:40]) for cell in _texts(cells))
    return {mark for figures in found if figures and (mark := shown_mark(figures[0]))}


def _texts(cells: Iterable[Cell]) -> Iterable[str]:
    return (cell for cell in cells if isinstance(cell, str))


def _agreed(findings: set[T]) -> T | None:
    return next(iter(findings)) if len(findings) == 1 else None
