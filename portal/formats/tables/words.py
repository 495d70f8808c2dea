"""Kinds of column that hold text, identifiers and answers."""

import re
from decimal import Decimal

from portal.formats.tables.habits import Habits
from portal.formats.tables.sheets import Cell
from portal.formats.text import excerpt, fold, tidy
from portal.rules.messages import Message, Refusal

PROTECTED = re.compile(r"""="(.*)"|'([0-9]+)""")  # two ways to keep Excel off leading zeros
SHORTENED = re.compile(r"[0-9][.,][0-9]+E\+?[0-9]+|[0-9]E\+[0-9]+", re.I)
WHOLE = re.compile(r"([0-9]+)[.,]0")
YES = {"ja", "j", "yes", "y", "x", "1", "wahr", "true"}
NO = {"nein", "n", "no", "0", "falsch", "false"}


def text(cell: Cell, habits: Habits) -> str:
    written = f"{cell:f}" if isinstance(cell, Decimal) else tidy(str(cell))
    return found[1] or found[2] or "" if (found := PROTECTED.fullmatch(written)) else written


def identifier(cell: Cell, habits: Habits) -> str:
    """A meter, customer or mandate number. Its leading zeros are kept."""
    if isinstance(cell, Decimal):
        habits.warnings.add(
            Message("Excel holds these as numbers, so leading zeros may have been lost.")
        )
    elif not isinstance(cell, str):
        raise Refusal("Excel has turned this number into a date. Please format it as text.")
    return undamaged(cell, habits)


def postcode(cell: Cell, habits: Habits) -> str:
    """A German one. It has five digits, so four have lost a leading zero."""
    digits = undamaged(cell, habits)
    if not re.fullmatch("[0-9]{5}|[1-9][0-9]{3}", digits):
        raise Refusal("“{value}” is not a German postcode.", value=excerpt(cell))
    return digits.zfill(5)


def flag(cell: Cell, habits: Habits) -> bool:
    answer = fold(text(cell, habits))
    if answer not in YES | NO:
        raise Refusal("“{value}” is neither yes nor no.", value=excerpt(cell))
    return answer in YES


def undamaged(cell: Cell, habits: Habits) -> str:
    """As text, unless Excel has rounded digits away."""
    if SHORTENED.fullmatch(str(cell)):
        raise Refusal(
            "Excel has shortened this number to “{value}”. Please format the column as text "
            "and enter it again.",
            value=excerpt(cell),
        )
    written = text(cell, habits)
    return found[1] if (found := WHOLE.fullmatch(written)) else written
