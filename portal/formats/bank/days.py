"""Days as banks write them."""

import re
from contextlib import suppress
from datetime import date

from portal.formats.tables.dates import day
from portal.formats.tables.habits import Habits
from portal.formats.tables.sheets import Cell
from portal.rules.messages import Refusal

LAST_DAYS = re.compile(r"^(?:29|30|31)(?=\.)|(?<=^\d{4}-\d\d-)(?:29|30|31)$")


def bank_day(cell: Cell, habits: Habits) -> date:
    """Banks count interest in months of 30 days, so 30 February is February's last day."""
    try:
        return day(cell, habits)
    except Refusal:
        for last in ("30", "29", "28"):
            with suppress(Refusal):
                return day(LAST_DAYS.sub(last, str(cell)), habits)
        raise
