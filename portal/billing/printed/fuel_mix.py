"""The disclosure of §42 EnWG."""

from datetime import date
from decimal import Decimal
from itertools import accumulate
from typing import Any

from portal.base.text import pick
from portal.rules.messages import Refusal
from portal.supplier.models import FuelMix
from portal.tariffs.models import Tariff

Scope = FuelMix.Scope

DUE_MONTH = 7  # last year's figures are due by 1 July
# In the order of `FuelMix.SOURCES`. Neighbours differ in lightness too, for grey print.
COLOURS = ("#e6b422", "#3b3f46", "#e08a4c", "#7a5c4a", "#8cc084", "#3f7fbf", "#25683c")


def disclosure(tariff: Tariff, *, today: date) -> dict[str, Any]:
    """The latest year that is complete, as long as the law still allows it."""
    oldest = today.year - (1 if today.month >= DUE_MONTH else 2)
    recent = list(FuelMix.objects.filter(year__range=(oldest, today.year - 1)))
    for year in range(today.year - 1, oldest - 1, -1):
        of_year = [mix for mix in recent if mix.year == year]
        mixes = {
            mix.scope: mix for mix in of_year if mix.product_id in (None, tariff.fuel_product_id)
        }
        has_products = tariff.fuel_product_id or any(mix.product_id for mix in of_year)
        others = Scope.RESIDUAL if has_products else Scope.COMPANY
        own = Scope.PRODUCT if tariff.fuel_product_id else others
        missing = [scope for scope in (own, Scope.COMPANY, Scope.GERMANY) if scope not in mixes]
        if not missing:
            return _content(year, [mixes[scope] for scope in Scope if scope in mixes], own=own)
    raise Refusal(
        "The bill needs the fuel mix of {year}. “{scope}” is missing.",
        year=str(oldest),
        scope=missing[0].label,
    )


def _content(year: int, mixes: list[FuelMix], *, own: str) -> dict[str, Any]:
    mixes = sorted(mixes, key=lambda mix: mix.scope != own)
    labels = {field.name: field.verbose_name for field in FuelMix._meta.fields}
    return {
        "year": year,
        "mixes": [_mix(mix, is_own=mix.scope == own) for mix in mixes],
        "sources": [
            {
                "code": source,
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
