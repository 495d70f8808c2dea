"""Which year's fuel mix is disclosed (§42 EnWG): the latest complete one that the law allows."""

from collections.abc import Collection
from datetime import date

from portal.rules.messages import Refusal
from portal.supplier.models import FuelMix

Scope = FuelMix.Scope

DUE_MONTH = 7  # last year's figures are due by 1 July


def for_product(product_id: int | None, *, today: date) -> list[FuelMix]:
    """What a tariff with this product, or with none, discloses. Its own mix comes first."""
    years = _allowed_years(today)
    for mixes in years.values():
        if not _missing(mixes, product_id):
            own = _own_scope(mixes, product_id)
            return sorted(_concerning(mixes, product_id), key=lambda mix: mix.scope != own)
    raise Refusal(
        "The bill needs the fuel mix of {year}. “{scope}” is missing.",
        year=str(min(years)),
        scope=_missing(years[min(years)], product_id)[0].label,
    )


def published(product_ids: Collection[int | None], *, today: date) -> list[FuelMix]:
    """All mixes of one year. A new product that no year has yet does not hide the others."""

    def complete_for(mixes: list[FuelMix]) -> int:
        return sum(not _missing(mixes, each) for each in product_ids or [None])

    best = max(_allowed_years(today).values(), key=complete_for)
    return best if complete_for(best) else []


def _allowed_years(today: date) -> dict[int, list[FuelMix]]:
    """The latest first, and each year's mixes in the order of their scopes."""
    oldest = today.year - (1 if today.month >= DUE_MONTH else 2)
    rows = FuelMix.objects.filter(year__range=(oldest, today.year - 1)).select_related("product")
    recent = sorted(rows, key=lambda mix: Scope.values.index(mix.scope))
    return {
        year: [mix for mix in recent if mix.year == year]
        for year in range(today.year - 1, oldest - 1, -1)
    }


def _concerning(mixes: list[FuelMix], product_id: int | None) -> list[FuelMix]:
    return [mix for mix in mixes if mix.product_id in (None, product_id)]


def _own_scope(mixes: list[FuelMix], product_id: int | None) -> Scope:
    if product_id:
        return Scope.PRODUCT
    return Scope.RESIDUAL if any(mix.product_id for mix in mixes) else Scope.COMPANY


def _missing(mixes: list[FuelMix], product_id: int | None) -> list[Scope]:
    entered = {mix.scope for mix in _concerning(mixes, product_id)}
    needed = (_own_scope(mixes, product_id), Scope.COMPANY, Scope.GERMANY)
    return [scope for scope in needed if scope not in entered]
