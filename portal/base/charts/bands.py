"""Columns with price bands behind or inside them, and a day's bands as a strip."""

import math
from collections.abc import Iterable, Sequence
from decimal import Decimal
from fractions import Fraction
from itertools import groupby
from typing import Any

from django.utils.translation import pgettext_lazy

from portal.base.charts.geometry import (
    AXIS_HEIGHT,
    PLOT_HEIGHT,
    PLOT_LEFT,
    PLOT_TOP,
    Row,
    grid_step,
    percent,
    pixels,
)
from portal.rules.bill import Stretch
from portal.rules.periods import MINUTES_A_DAY
from portal.rules.registers import Band

MOST_LABELS = 6
# Orange and teal stay apart for those who confuse red and green, on light and on dark.
BANDS: dict[str, dict[str, Any]] = {
    Band.HT: {"name": pgettext_lazy("band", "High"), "colour": "#d9730d"},
    Band.ST: {"name": pgettext_lazy("band", "Standard"), "colour": "#8793a1"},
    Band.NT: {"name": pgettext_lazy("band", "Low"), "colour": "#12968a"},
}


def columns(rows: Sequence[Row]) -> dict[str, Any]:
    """A row has a `label`, and a `value` that may be negative, or None for a gap.

    Its `band` is drawn behind it. Its `parts`, by band, are stacked. `is_incomplete` marks it.
    """
    values = [Fraction(0), *(Fraction(row["value"] or 0) for row in rows)]
    step = grid_step(max(values) - min(values) or 1)
    low = math.floor(min(values) / step)
    high = max(math.ceil(max(values) / step), low + 1)
    scale = PLOT_HEIGHT / ((high - low) * step)
    pitch = Fraction(100 - PLOT_LEFT, len(rows) or 1)
    every = math.ceil(Fraction(len(rows), MOST_LABELS))

    def y(value: Fraction) -> Fraction:
        return PLOT_TOP + (high * step - value) * scale

    def x(index: Fraction | int) -> str:
        return percent(PLOT_LEFT + pitch * index)

    def pieces(row: Row) -> Iterable[dict[str, Any]]:
        base = Fraction(0)
        parts: dict[str, Decimal] = row.get("parts") or {"": row["value"] or Decimal(0)}
        for band, value in parts.items():
            top = max(base, base + Fraction(value))
            height = abs(Fraction(value)) * scale
            yield {"y": pixels(y(top)), "height": pixels(height), **BANDS.get(band, {})}
            base = top

    behind = [
        (band, [index for index, _row in run])
        for band, run in groupby(enumerate(rows), lambda pair: pair[1].get("band"))
    ]
    used = {band for row in rows for band in (row.get("band"), *row.get("parts", ()))}
    return {
        "height": str(PLOT_TOP + PLOT_HEIGHT + AXIS_HEIGHT),
        "top": str(PLOT_TOP),
        "plot_height": str(PLOT_HEIGHT),
        "axis_y": str(PLOT_TOP + PLOT_HEIGHT + 18),
        "width": percent(pitch * Fraction(4, 5)),
        "grid": [{"value": step * at, "y": pixels(y(step * at))} for at in range(low, high + 1)],
        "backdrops": [
            {"x": x(run[0]), "width": percent(pitch * len(run)), **BANDS[band]}
            for band, run in behind
            if band in (Band.HT, Band.NT)
        ],
        "rows": [
            {
                **row,
                "x": x(index + Fraction(1, 10)),
                "pieces": list(pieces(row)),
                "is_labelled": index % every == 0 and index + every <= len(rows),
            }
            for index, row in enumerate(rows)
        ],
        "legend": [entry for band, entry in BANDS.items() if band in used],
        "has_gaps": any(row.get("is_incomplete") for row in rows),
    }


def strip(stretches: Sequence[Stretch]) -> dict[str, Any]:
    return {
        "stretches": [
            {
                "x": percent(Fraction(100 * start, MINUTES_A_DAY)),
                "width": percent(Fraction(100 * (end - start), MINUTES_A_DAY)),
                **BANDS[band],
            }
            for start, end, band in stretches
        ],
        "legend": [
            entry | {"hours": hours}
            for band, entry in BANDS.items()
            if (hours := [_hours(each) for each in stretches if each.band == band])
        ],
    }


def _hours(stretch: Stretch) -> str:
    return "–".join(f"{minute // 60:02}:{minute % 60:02}" for minute in stretch[:2])
