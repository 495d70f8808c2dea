"""`{% bar_chart rows title=… unit="kWh" %}`, and `banded_chart` for a series in time."""

from collections.abc import Sequence
from typing import Any

from django import template

from portal.base.charts import bands, geometry
from portal.base.charts.geometry import Row
from portal.base.colours import DEFAULT_ACCENT
from portal.rules.bill import Stretch

register = template.Library()


@register.inclusion_tag("charts/bars.html")
def bar_chart(
    rows: Sequence[Row],
    *,
    title: str,
    unit: str,
    colour: str = DEFAULT_ACCENT,
    is_compact: bool = False,
) -> dict[str, Any]:
    """Pages recolour it through its classes. A PDF cannot, and passes the supplier's colour."""
    shape = geometry.bars(rows, is_compact=is_compact)
    return {"title": title, "unit": unit, "colour": colour, "is_compact": is_compact, **shape}


@register.inclusion_tag("charts/banded.html")
def banded_chart(rows: Sequence[Row], *, title: str, unit: str) -> dict[str, Any]:
    return {"title": title, "unit": unit, **bands.columns(rows)}


@register.inclusion_tag("charts/strip.html")
def band_strip(stretches: Sequence[Stretch], *, title: str) -> dict[str, Any]:
    return {"title": title, **bands.strip(stretches)}
