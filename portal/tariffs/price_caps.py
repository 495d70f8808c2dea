"""Keeps passed-through parts from rising where a rise needs notice, or is guaranteed against.

The bill still names each part at its real rate. One further line takes the excess off again.
"""

from collections.abc import Iterator, Sequence
from dataclasses import dataclass, replace
from decimal import Decimal
from itertools import groupby

from django.utils.translation import gettext as _

from portal.rules import money
from portal.rules.bill import Bill
from portal.rules.periods import Period
from portal.tariffs.catalog import Catalog
from portal.tariffs.choices import PriceKind
from portal.tariffs.components import Component, Rated, Tiers, charges
from portal.tariffs.sites import Ceiling, Stretch

CODE = "waived"
# Balances are kept apart by unit, register and band: cents per kWh do not offset euros a year.
Key = tuple[str, str, str]


@dataclass(frozen=True, kw_only=True)
class Excess:
    """Days on which a balance is above its ceiling. Both fields go by tier, from kWh a year."""

    key: Key
    period: Period
    nets: dict[int, Decimal]
    lowest: dict[int, list[Rated]]  # the parts as they were when they set the ceiling


def waived(stretch: Stretch, catalog: Catalog) -> Iterator[Rated]:
    """Return the lines that take each excess off again."""
    return map(_line, _excesses(stretch, catalog))


def waived_on(bill: Bill) -> Decimal:
    """Return the net amount that a bill takes off again."""
    return money.ZERO - sum(line.net for line in bill.lines if line.code == CODE)


def held_back(parts: Sequence[Rated], day: Stretch, catalog: Catalog) -> list[Rated]:
    """Return one day's parts, with those above their ceiling at the rates that are really paid."""
    paid = {each.component: each for each in parts}
    for excess in _excesses(day, catalog):
        assert day.ceiling is not None  # nothing exceeds none
        now = _with_key(_capped(day, catalog, day.ceiling), excess.key)
        then = [each for lowest in excess.lowest.values() for each in lowest]
        for each in then:
            tiers = tuple(
                (kwh, _balance([old for old in lowest if old.component == each.component], kwh))
                for kwh, lowest in excess.lowest.items()
            )
            paid[each.component] = replace(each, period=day.period, tiers=_steps(tiers))
        for component in {each.component for each in now} - {each.component for each in then}:
            del paid[component]
    return list(paid.values())


def _excesses(stretch: Stretch, catalog: Catalog) -> Iterator[Excess]:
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
    lowest = {
        key: dict.fromkeys(starts, _with_key(agreed + unknown, key)) for key in map(_key, actual)
    }
    for part in since.cut(each.period.first for each in actual):
        # The days before a module existed must not count as a fall in grid charges.
        to_come = [each for each in unknown if part.first < each.period.first]
        current = [each for each in actual if part.first in each.period] + to_come
        for key in dict.fromkeys(map(_key, current)):
            now = _with_key(current, key)
            rises = {kwh: _balance(now, kwh) - _balance(lowest[key][kwh], kwh) for kwh in starts}
            lowest[key] = lowest[key] | {kwh: now for kwh in starts if rises[kwh] <= 0}
            nets = {kwh: max(rise, Decimal(0)) for kwh, rise in rises.items()}
            if any(nets.values()) and (days := part.overlap(stretch.period)):
                yield Excess(key=key, period=days, nets=nets, lowest=lowest[key])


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
        if component not in known and not component.is_levy_or_tax
    ]


def _key(rated: Rated) -> Key:
    return rated.component.unit, rated.component.register, rated.component.band


def _with_key(rated: list[Rated], key: Key) -> list[Rated]:
    return [each for each in rated if _key(each) == key]


def _balance(rated: list[Rated], yearly_kwh: int) -> Decimal:
    return sum((each.net_at(yearly_kwh) for each in rated), Decimal(0))


def _steps(tiers: Tiers) -> Tiers:
    """Return the tiers without those that repeat the one before."""
    return tuple(next(run) for _net, run in groupby(tiers, lambda tier: tier[1]))


def _line(excess: Excess) -> Rated:
    unit, register, band = excess.key
    component = Component(
        name=_("Rise not passed on to you"),
        code=CODE,
        kind=PriceKind.SUPPLY,
        unit=unit,
        register=register,
        band=band,
    )
    tiers = tuple((kwh, -net) for kwh, net in excess.nets.items())
    return Rated(component=component, period=excess.period, tiers=tiers)
