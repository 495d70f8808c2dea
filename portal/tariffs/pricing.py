"""The part of a calculator's case that the tariffs supply."""

from collections import defaultdict
from collections.abc import Callable, Sequence
from dataclasses import dataclass
from datetime import date
from functools import partial
from itertools import groupby
from typing import Literal, get_args

from portal.rules.bill.schema import CaseData, PriceData, RateData, TierData
from portal.rules.periods import DAY, Period
from portal.tariffs import rating, timing
from portal.tariffs.catalog import Catalog
from portal.tariffs.components import Component, Rated, Tiers
from portal.tariffs.models import ChargeRate, VatRate
from portal.tariffs.sites import Stretch

Rater = Callable[[Stretch, Catalog], list[Rated]]
OptionalKey = Literal["code", "register", "band", "included", "follows_spot", "schedule"]
OMITTED_IF_EMPTY: tuple[OptionalKey, ...] = get_args(OptionalKey)


@dataclass(frozen=True, kw_only=True)
class Pricing:
    case: CaseData  # all but what was measured, charged in fees and paid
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
    case: CaseData = {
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


def _price(component: Component, rated: list[Rated], period: Period) -> PriceData:
    """A component costs nothing on the days when it does not apply."""
    tiers = {each.period.first: each.tiers for each in rated}
    parts = period.cut([*tiers, *(each.period.last + DAY for each in rated)])
    price: PriceData = {
        "name": str(component.name),
        "code": str(component.code),
        "kind": str(component.kind),
        "unit": str(component.unit),
        "register": str(component.register),
        "band": str(component.band),
        "included": component.included,
        "follows_spot": component.follows_spot,
        "schedule": timing.GRID if component.band else "",
        "rates": [
            _rate(next(run).first, steps)
            for steps, run in groupby(parts, lambda part: tiers.get(part.first, ()))
        ],
    }
    for key in OMITTED_IF_EMPTY:
        if not price[key]:
            del price[key]
    return price


def _rate(first: date, tiers: Tiers) -> RateData:
    steps = [TierData(from_kwh=str(kwh), net=f"{net.normalize():f}") for kwh, net in tiers]
    if any(kwh for kwh, _ in tiers):
        return {"from": str(first), "tiers": steps}
    return {"from": str(first), "net": steps[0]["net"] if steps else "0"}
