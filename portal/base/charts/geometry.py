"""Where bars and their labels go, and the scale for columns."""

from collections.abc import Mapping, Sequence
from fractions import Fraction
from itertools import count
from typing import Any

from portal.rules.money import Exact, rounded

Row = Mapping[str, Any]  # label and value, and optionally is_highlighted and note

BAR_PITCH = 44
COMPACT_PITCH = 19
COMPACT_LEFT, COMPACT_WIDTH = 46, 39  # percent, between the labels and the values
PLOT_TOP, PLOT_HEIGHT, AXIS_HEIGHT = 20, 150, 24
PLOT_LEFT = 14  # percent, for the scale
MOST_GRID_STEPS = 4


def bars(rows: Sequence[Row], *, is_compact: bool) -> dict[str, Any]:
    """A compact bar shares its line with its label, which needs a page of paper's width."""
    pitch, left, width = (
        (COMPACT_PITCH, COMPACT_LEFT, COMPACT_WIDTH) if is_compact else (BAR_PITCH, 0, 100)
    )
    longest = max(map(_size, rows), default=0) or 1
    return {
        "height": str(pitch * len(rows)),
        "rows": [
            {
                **row,
                "text_y": str(pitch * index + (13 if is_compact else 15)),
                "x": percent(left),
                "y": str(pitch * index + (3 if is_compact else 22)),
                "width": percent(width * _size(row) / longest),
            }
            for index, row in enumerate(rows)
        ],
    }


def grid_step(tallest: Exact) -> Fraction:
    round_steps = (Fraction(10) ** power * lead for power in count(-3) for lead in (1, 2, 5))
    return next(step for step in round_steps if step * MOST_GRID_STEPS >= tallest)


def _size(row: Row) -> Fraction:
    return Fraction(max(row["value"], 0))


def pixels(value: Exact) -> str:
    return f"{rounded(value, 2):f}"


def percent(value: Exact) -> str:
    return f"{pixels(value)}%"
