"""The kinds of site that a price sheet serves, and short words for any group of them."""

from collections.abc import Iterator, Sequence
from datetime import date
from itertools import combinations, product

from portal.rules.modules.eligibility import MODULE_3_START_DATE, START_DATE
from portal.supplier.models.figures import Use
from portal.tariffs.choices import Arrangement, MeterKind, Module
from portal.tariffs.models import PriceSheet
from portal.tariffs.sites import Site

TRAITS = {"module": Module, "arrangement": Arrangement, "meter_kind": MeterKind}


def sites_for(sheet: PriceSheet, *, grid_area_id: int, day: date) -> Iterator[Site]:
    use = sheet.tariff.use
    has_modules = use == Use.DEVICE or any(price.modules for price in sheet.prices.all())
    modules = Module.values if has_modules and day >= START_DATE else [Module.NONE]
    arrangements = Arrangement.values if use in (Use.HEATING, Use.DEVICE) else [Arrangement.JOINT]
    kinds = [MeterKind.SMART.value] if sheet.is_dynamic else MeterKind.values
    for module, arrangement, kind in product(modules, arrangements, kinds):
        if module == Module.PERCENTAGE and arrangement != Arrangement.SEPARATE:
            continue
        if module == Module.TIME_VARIABLE and (
            kind != MeterKind.SMART or day < MODULE_3_START_DATE
        ):
            continue
        yield Site.typical(
            grid_area_id=grid_area_id, meter_kind=kind, arrangement=arrangement, module=module
        )


def conditions(chosen: Sequence[Site], *, among: Sequence[Site]) -> list[str]:
    """The fewest traits that tell the chosen sites from the rest. Any one condition suffices."""
    values = {trait: _values(chosen, trait) for trait in TRAITS}
    for size in range(len(TRAITS) + 1):
        for traits in combinations(TRAITS, size):
            fitting = {
                site
                for site in among
                if all(getattr(site, trait) in values[trait] for trait in traits)
            }
            if fitting == set(chosen):
                return (
                    [" · ".join(_words(trait, values[trait]) for trait in traits)] if size else []
                )
    trait = next(trait for trait in TRAITS if len(values[trait]) > 1)
    parts = ([site for site in chosen if getattr(site, trait) == value] for value in values[trait])
    return [condition for part in parts for condition in conditions(part, among=among)]


def _values(sites: Sequence[Site], trait: str) -> list[str]:
    return list(dict.fromkeys(getattr(site, trait) for site in sites))


def _words(trait: str, values: list[str]) -> str:
    labels = dict(TRAITS[trait].choices)
    return " / ".join(str(labels[value]) for value in values)
