"""Passes on what a module or an exemption changes in the charges inside an all-in price."""

from collections.abc import Iterator
from dataclasses import replace
from decimal import Decimal
from itertools import product

from django.utils.translation import gettext as _

from portal.rules.registers import Band
from portal.tariffs.catalog import Catalog
from portal.tariffs.choices import BAND_LABELS, Module, PriceKind, Unit
from portal.tariffs.components import Component, Rated, charges
from portal.tariffs.sites import Site, Stretch


def passed_on(stretch: Stretch, catalog: Catalog) -> Iterator[Rated]:
    """An all-in price was calculated for a site without a module and without an exemption."""
    site = stretch.site
    if site.module != Module.NONE and not _is_priced_for_module(stretch):
        name = _("Change in grid charges, %(module)s") % {"module": Module(site.module).label}
        usual = replace(site, module=Module.NONE)
        yield from _difference(stretch, usual, catalog, name=name, code="module-difference")
    if site.has_heat_pump_relief:
        name = _("Levy exemption for the heat pump (§22 EnFG)")
        usual = replace(site, has_heat_pump_relief=False)
        yield from _difference(stretch, usual, catalog, name=name, code="levy-exemption")


def as_calculated(stretch: Stretch) -> Stretch:
    """Return the stretch for the site whose charges its all-in price was calculated to cover."""
    module = stretch.site.module if _is_priced_for_module(stretch) else Module.NONE
    return replace(stretch, site=replace(stretch.site, module=module, has_heat_pump_relief=False))


def _is_priced_for_module(stretch: Stretch) -> bool:
    """A unit price made for a module already allows for that module's grid charges."""
    return any(
        price.unit == Unit.KWH
        and stretch.site.module in price.modules
        and Module.NONE not in price.modules
        for price in stretch.sheet.prices.all()
    )


def _difference(
    stretch: Stretch, usual: Site, catalog: Catalog, *, name: str, code: str
) -> Iterator[Rated]:
    ours, theirs = _inside(stretch, catalog), _inside(replace(stretch, site=usual), catalog)
    signed = [(1, each) for each in ours if each not in theirs]
    signed += [(-1, each) for each in theirs if each not in ours]
    yield from (each for _sign, each in signed if not each.tiers)  # which `rating` refuses
    parts = stretch.period.cut(each.period.first for _sign, each in signed)
    for part, unit in product(parts, Unit.values):
        now = [
            (sign, each)
            for sign, each in signed
            if part.first in each.period and each.component.unit == unit
        ]
        starts = sorted({0, *(kwh for _sign, each in now for kwh, _net in each.tiers)})
        has_bands = any(each.component.band for _sign, each in now)
        bands: list[str] = list(Band) if has_bands else [""]
        for band in bands:
            addends = [(sign, each) for sign, each in now if each.component.band in ("", band)]
            tiers = tuple(
                (kwh, sum((sign * each.net_at(kwh) for sign, each in addends), Decimal(0)))
                for kwh in starts
            )
            if any(net for _kwh, net in tiers):
                # Of the kind "supply", as Module 1's cap already counts the included grid lines.
                component = Component(
                    name=f"{name} ({BAND_LABELS[band]})" if band else name,
                    code=code,
                    kind=PriceKind.SUPPLY,
                    unit=unit,
                    band=band,
                )
                yield Rated(
                    component=component,
                    period=part,
                    tiers=tiers,
                    sources=[rate for _sign, each in addends for rate in each.sources],
                    is_carried_forward=any(each.is_carried_forward for _sign, each in addends),
                )


def _inside(stretch: Stretch, catalog: Catalog) -> list[Rated]:
    return [each for each in charges(stretch, catalog) if each.component.included]
