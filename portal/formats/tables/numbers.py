"""Kinds of column that hold numbers, written the German or the English way."""

import re
from decimal import Decimal

from portal.formats.tables.habits import DOUBTFUL, OTHER_MARK, Habits, shown_mark
from portal.formats.tables.sheets import Cell
from portal.formats.text import excerpt, fold
from portal.rules.messages import Message, Refusal
from portal.rules.money import cents

SIGNED = re.compile(
    r"(?P<before>[-+(]?) ?(?P<figures>[0-9.,]*[0-9](?:[ '’][0-9]{3}[0-9.,]*)*[.,]?)"
    r"(?P<exponent>e[-+]?[0-9]{1,2})? ?(?P<after>[-+)]?)"
)
SIGNS = {"": 1, "+": 1, "-": -1, "()": -1}
WELL_GROUPED = {
    mark: re.compile(rf"([0-9]*|[1-9][0-9]{{,2}}(?:[{other} '’][0-9]{{3}})+)(?:[{mark}]([0-9]*))?")
    for mark, other in OTHER_MARK.items()
}
# Far beyond any meter or account, and small enough for sums to be exact in Decimal's 28 digits.
LARGEST = 10**13


def number(cell: Cell, habits: Habits) -> Decimal:
    return _number(cell, habits)


def kwh(cell: Cell, habits: Habits) -> Decimal:
    return _number(cell, habits, unit="kwh")


def small_number(cell: Cell, habits: Habits) -> Decimal:
    """For values that stay far below a thousand, such as ct/kWh: `1.234` has decimals."""
    return _number(cell, habits, thousands=False)


def count(cell: Cell, habits: Habits) -> Decimal:
    """For values that have no third decimal place, such as kWh a year: `1.234` has thousands."""
    return _number(cell, habits, unit="kwh", thousands=True)


def money(cell: Cell, habits: Habits) -> Decimal:
    """Euros and whole cents, so `1.234` is more than a thousand."""
    value = _number(cell, habits, unit="eur", thousands=True)
    if value != cents(value):
        raise Refusal("“{value}” has more than two decimal places.", value=excerpt(cell))
    return cents(value)


NUMERIC = (number, kwh, small_number, count, money)


def _number(
    cell: Cell, habits: Habits, *, unit: str = "", thousands: bool | None = None
) -> Decimal:
    value = cell if isinstance(cell, Decimal) else None
    if isinstance(cell, str) and len(cell) <= 40:
        text = fold(cell).replace("−", "-").replace("–", "-").replace(unit, "", 1).strip()
        value = _parsed(text, habits, thousands)
    if value is None:
        raise Refusal("“{value}” is not a number.", value=excerpt(cell))
    if abs(value) >= LARGEST:
        raise Refusal("“{value}” is too large.", value=excerpt(cell))
    return value


def _parsed(text: str, habits: Habits, thousands: bool | None) -> Decimal | None:
    found = SIGNED.fullmatch(text)
    if not found or (sign := SIGNS.get(found["before"] + found["after"])) is None:
        return None
    figures, exponent = found["figures"], found["exponent"] or ""
    if DOUBTFUL.fullmatch(figures):
        mark = figures[-4] if exponent else _settled_mark(figures, habits, thousands)
    else:
        mark = shown_mark(figures) or "."
    if not (parts := WELL_GROUPED[mark].fullmatch(figures)):
        return None
    whole = re.sub("[^0-9]", "", parts[1]) or "0"
    return sign * Decimal(f"{whole}.{parts[2] or ''}{exponent}")


def _settled_mark(figures: str, habits: Habits, thousands: bool | None) -> str:
    written = figures[-4]
    if habits.decimal_mark:
        return habits.decimal_mark
    if thousands is not None:
        return OTHER_MARK[written] if thousands else written
    if written == "," and habits.separator == ";":
        habits.warnings.add(Message("The comma was read as the decimal mark."))
        return written
    raise Refusal(
        "“{value}” can be read in two ways. Please write {whole} or {fraction}.",
        value=figures,
        whole=figures.replace(written, ""),
        fraction=figures + "0",
    )
