"""Keeps passed-through parts from rising where a rise needs notice, or is guaranteed against.

The bill still names each part at its real rate. One further line takes the excess off again.
"""

from collections import defaultdict
from collections.abc import Iterator
from dataclasses import replace
from decimal import Decimal

from django.utils.translation import gettext as _

from portal.rules.periods import Period
from portal.tariffs.catalog import Catalog
from portal.tariffs.choices import PriceKind
from portal.tariffs.components import Component, Rated, charges
from portal.tariffs.sites import Ceiling, Stretch

# Balances are kept apart by unit, register and band: cents per kWh do not offset euros a year.
Key = tuple[str, str, str]


def waived(stretch: Stretch, catalog: Catalog) -> Iterator[Rated]:
    """A fall is passed on and lowers the ceiling: to rise again needs notice again."""
    ceiling = stretch.ceiling
    if ceiling is None or stretch.period.last < ceiling.rates_date:
        return
    since = Period(ceiling.rates_date, stretch.period.last)
    actual = _capped(replace(stretch, period=since), catalog, ceiling)
    if not actual:
        return
    first_day = replace(stretch, period=Period(since.first, since.first))
    agreed = _capped(first_day, catalog.as_known_through(ceiling.last_rate_id), ceiling)
    starts = sorted({0, *(kwh for each in actual + agreed for kwh, _net in each.tiers)})
    unknown = _unknown_then(actual, agreed)
    lowest = _balances(agreed + unknown, starts)
    for part in since.cut(each.period.first for each in actual):
        # The days before a module existed must not count as a fall in grid charges.
        to_come = [each for each in unknown if part.first < each.period.first]
        current = [each for each in actual if part.first in each.period]
        balances = _balances(current + to_come, starts)
        for key, nets in balances.items():
            lowest[key] = list(map(min, lowest[key], nets))
            excess = [net - low for net, low in zip(nets, lowest[key], strict=True)]
            if any(excess) and (days := part.overlap(stretch.period)):
                yield _line(key, days, starts, excess)


def _capped(stretch: Stretch, catalog: Catalog, ceiling: Ceiling) -> list[Rated]:
    return [
        each
        for each in charges(stretch, catalog)
        if each.tiers and not each.component.included and each.component.kind in ceiling.kinds
    ]


def _unknown_then(actual: list[Rated], agreed: list[Rated]) -> list[Rated]:
    """A part that had no rate yet starts at its first one. Only a new levy or tax is a rise."""
    known = {each.component for each in agreed}
    firsts = {each.component: each for each in reversed(actual)}
    return [
        each
        for component, each in firsts.items()
        if component not in known and component.kind not in (PriceKind.LEVY, PriceKind.TAX)
    ]


def _balances(rated: list[Rated], starts: list[int]) -> dict[Key, list[Decimal]]:
    sums: dict[Key, list[Decimal]] = defaultdict(lambda: [Decimal(0)] * len(starts))
    for each in rated:
        key = each.component.unit, each.component.register, each.component.band
        sums[key] = [net + each.net_at(kwh) for net, kwh in zip(sums[key], starts, strict=True)]
    return sums


def _line(key: Key, period: Period, starts: list[int], excess: list[Decimal]) -> Rated:
    unit, register, band = key
    component = Component(
        name=_("Rise not passed on to you"),
        code="waived",
        kind=PriceKind.SUPPLY,
        unit=unit,
        register=register,
        band=band,
    )
    tiers = tuple((kwh, -net) for kwh, net in zip(starts, excess, strict=True))
    return Rated(component=component, period=period, tiers=tiers)
