"""Where bars, columns and their labels go."""

import math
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
AXIS_CHARACTERS = 36  # as many as fit below the columns on a small phone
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


def columns(rows: Sequence[Row]) -> dict[str, Any]:
    tallest = max(map(_size, rows), default=0) or 1
    step = grid_step(tallest)
    steps = math.ceil(tallest / step)
    scale, floor = PLOT_HEIGHT / (steps * step), PLOT_TOP + PLOT_HEIGHT
    pitch = Fraction(100 - PLOT_LEFT, len(rows) or 1)
    width = min(pitch * Fraction(7, 10), Fraction(14))
    characters = max((len(str(row["label"])) + 2 for row in rows), default=1)
    every = math.ceil(Fraction(characters * len(rows), AXIS_CHARACTERS))
    return {
        "height": str(floor + AXIS_HEIGHT),
        "axis_y": str(floor + 18),
        "grid": [
            {"value": step * index, "y": pixels(floor - step * index * scale)}
            for index in range(steps + 1)
        ],
        "rows": [
            {
                **row,
                "x": percent(PLOT_LEFT + pitch * index + (pitch - width) / 2),
                "y": pixels(floor - _size(row) * scale),
                "width": percent(width),
                "height": pixels(_size(row) * scale),
                "centre": percent(PLOT_LEFT + pitch * index + pitch / 2),
                # Each label stands amid those left out for it, which keeps it inside the picture.
                "is_labelled": index % every == (every - 1) // 2 and index + every // 2 < len(rows),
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
