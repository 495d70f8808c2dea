"""Build the fuel mix disclosure of §42 EnWG."""

from datetime import date
from decimal import Decimal
from itertools import accumulate
from typing import Any

from portal.base.text import pick
from portal.supplier import fuel_mix
from portal.supplier.models import FuelMix
from portal.tariffs.models import Tariff

# In the order of `FuelMix.SOURCES`. Neighbours differ in lightness too, for grey print.
COLOURS = ("#e6b422", "#3b3f46", "#e08a4c", "#7a5c4a", "#8cc084", "#3f7fbf", "#25683c")


def disclosure(tariff: Tariff, *, today: date) -> dict[str, Any]:
    mixes = fuel_mix.for_product(tariff.fuel_product_id, today=today)
    labels = {field.name: field.verbose_name for field in FuelMix._meta.fields}
    return {
        "year": mixes[0].year,
        "mixes": [_mix(mix, is_own=mix is mixes[0]) for mix in mixes],
        "sources": [
            {
                "label": labels[source],
                "colour": colour,
                "shares": [getattr(mix, source) for mix in mixes],
            }
            for source, colour in zip(FuelMix.SOURCES, COLOURS, strict=True)
        ],
    }


def _mix(mix: FuelMix, *, is_own: bool) -> dict[str, Any]:
    shares = [getattr(mix, source) for source in FuelMix.SOURCES]
    starts = accumulate(shares, initial=Decimal(0))
    return {
        "label": str(mix.product or mix.get_scope_display()),
        "is_own": is_own,
        "co2": mix.co2,
        "radioactive_waste": mix.radioactive_waste,
        "origin": pick(mix.origin, mix.origin_en),
        "segments": [
            {"start": start, "share": share, "colour": colour}
            for start, share, colour in zip(starts, shares, COLOURS, strict=False)
            if share
        ],
    }
