"""The part of a calculator's case that the tariffs supply."""

from collections import defaultdict
from collections.abc import Callable, Sequence
from dataclasses import dataclass
from functools import partial
from itertools import groupby
from typing import Any

from portal.rules.periods import DAY, Period
from portal.tariffs import rating, timing
from portal.tariffs.catalog import Catalog
from portal.tariffs.components import Component, Rated, Tiers
from portal.tariffs.models import ChargeRate, VatRate
from portal.tariffs.sites import Stretch

Rater = Callable[[Stretch, Catalog], list[Rated]]


@dataclass(frozen=True, kw_only=True)
class Pricing:
    case: dict[str, Any]  # all but what was measured, charged in fees and paid
    charge_rates: list[ChargeRate]
    vat_rates: list[VatRate]
    is_carried_forward: bool

    def freeze(self) -> None:
        ChargeRate.freeze(self.charge_rates)
        VatRate.freeze(self.vat_rates)


def price(
    stretches: Sequence[Stretch],
    catalog: Catalog,
    *,
    carry_forward: bool,
    rate: Rater | None = None,
) -> Pricing:
    """Price stretches that follow each other without a gap, by `rate` if not as a bill does."""
    rate = rate or partial(rating.rate, carry_forward=carry_forward)
    period = Period(stretches[0].period.first, stretches[-1].period.last)
    rated = [each for stretch in stretches for each in rate(stretch, catalog)]
    by_component: dict[Component, list[Rated]] = defaultdict(list)
    for each in rated:
        by_component[each.component].append(each)
    vat_rates = [row for row in catalog.vat_rates if row.valid_from <= period.last]
    case: dict[str, Any] = {
        "period": {"first": str(period.first), "last": str(period.last)},
        "vat": [{"from": str(row.valid_from), "percent": f"{row.percent:f}"} for row in vat_rates],
        "vat_at_period_end": stretches[-1].terms.vat_at_period_end,
        "modules": [
            {"from": str(next(run).period.first), "module": str(module)}
            for module, run in groupby(stretches, lambda stretch: stretch.site.module)
        ],
        "prices": [
            _price(component, by_component[component], period)
            for component in sorted(by_component, key=lambda component: bool(component.code))
        ],
    }
    if profile := stretches[-1].sheet.tariff.weights:
        case["weights"] = [f"{weight:f}" for weight in profile.weights]
    return Pricing(
        case=case,
        charge_rates=[row for each in rated for row in each.sources],
        vat_rates=vat_rates,
        is_carried_forward=any(
            each.is_carried_forward and not each.component.included for each in rated
        ),
    )


def _price(component: Component, rated: list[Rated], period: Period) -> dict[str, Any]:
    """A component costs nothing on the days when it does not apply."""
    tiers = {each.period.first: each.tiers for each in rated}
    parts = period.cut([*tiers, *(each.period.last + DAY for each in rated)])
    rates = [
        {"from": str(next(run).first), **_rate(steps)}
        for steps, run in groupby(parts, lambda part: tiers.get(part.first, ()))
    ]
    keys = {
        key: value if value is True else str(value)
        for key, value in vars(component).items()
        if value
    }
    return keys | ({"schedule": timing.GRID} if component.band else {}) | {"rates": rates}


def _rate(tiers: Tiers) -> dict[str, Any]:
    steps = [{"from_kwh": str(kwh), "net": f"{net.normalize():f}"} for kwh, net in tiers]
    if any(kwh for kwh, _ in tiers):
        return {"tiers": steps}
    return {"net": steps[0]["net"] if steps else "0"}
