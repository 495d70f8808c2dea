"""Turns a supply into what the calculator takes."""

from collections.abc import Sequence
from dataclasses import dataclass, replace
from datetime import date
from decimal import Decimal
from typing import Any

from portal.contracts.models import Supply
from portal.metering import meters
from portal.metering.history import History
from portal.rules.periods import DAY, Period
from portal.tariffs import pricing, quotes
from portal.tariffs.catalog import Catalog
from portal.tariffs.price_lists import PriceList, price_list
from portal.tariffs.sites import Site, Stretch


@dataclass(frozen=True, kw_only=True)
class Metered:
    """A period's prices and consumption, and the rows that they came from."""

    case: dict[str, Any]
    pricing: pricing.Pricing
    history: History


def site_on(supply: Supply, day: date) -> Site:
    point = supply.point
    meter = meters.in_place(point, day)
    return Site(
        grid_area_id=point.grid_area_id,
        meter_kind=meter.kind,
        roles=meter.roles,
        arrangement=point.arrangement,
        module=supply.module_on(day),
        has_transformer=meter.factor > 1,
        has_own_meter_operator=point.own_meter_operator_id is not None,
        concession=point.concession,
        concession_nt=point.concession_nt,
    )


def stretches(supply: Supply, period: Period) -> list[Stretch]:
    contract = supply.contract
    starts = [
        *(binding.valid_from for binding in contract.price_bindings.all()),
        *(binding.valid_from for binding in contract.terms_bindings.all()),
        *(module.valid_from for module in supply.modules.all()),
        *(meter.removed_date + DAY for meter in supply.point.meters.all() if meter.removed_date),
    ]
    return [
        Stretch(
            period=part,
            sheet=contract.sheet_on(part.first),
            terms=contract.terms_on(part.first),
            site=site_on(supply, part.first),
        )
        for part in period.cut(starts)
    ]


def metered(
    supply: Supply, period: Period, *, since: date, catalog: Catalog, carry_forward: bool = False
) -> Metered:
    """`since` is how far back the readings go that an estimate may learn from."""
    priced = pricing.price(stretches(supply, period), catalog, carry_forward=carry_forward)
    history = History.of(supply.point, since=since)
    expected = {role: f"{kwh:f}" for role, kwh in supply.expected_by_register().items()}
    case = priced.case | history.as_case() | {"expected_kwh": expected}
    return Metered(case=case, pricing=priced, history=history)


def coming_year(supply: Supply, *, first: date, catalog: Catalog) -> quotes.Quote:
    """The expected consumption at the prices known today, on the meter that is there now."""
    roles = meters.in_place(supply.point, date.max).roles
    year = [
        replace(stretch, site=replace(stretch.site, roles=roles))
        for stretch in stretches(supply, Period.year_from(first))
    ]
    return quotes.quote_year(year, yearly_kwh=supply.expected_by_register(), catalog=catalog)


def prices_on(supply: Supply, day: date, *, catalog: Catalog) -> PriceList:
    (stretch,) = stretches(supply, Period(day, day))
    return price_list(
        sheet=stretch.sheet, terms=stretch.terms, site=stretch.site, day=day, catalog=catalog
    )


def weights_on(supply: Supply, day: date) -> Sequence[Decimal] | None:
    profile = supply.contract.tariff_on(day).weights
    return profile.weights if profile else None
