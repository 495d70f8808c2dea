"""A comparison as the page shows it."""

from collections.abc import Iterator, Mapping, Sequence
from datetime import date
from typing import Any

from django.utils.dates import MONTHS
from django.utils.translation import gettext_lazy as _

from portal.rules import money
from portal.rules.load.curves import Curve
from portal.rules.modules import DeviceKind
from portal.rules.periods import Period
from portal.tariffs.advice import loads
from portal.tariffs.advice.comparison import Comparison
from portal.tariffs.catalog import Catalog
from portal.tariffs.choices import Module
from portal.tariffs.sites import Stretch
from portal.web.module_fields import MEANINGS

SHAPES = {
    DeviceKind.HEAT_PUMP: _("The heat pump runs evenly around the clock, and mostly in winter."),
    DeviceKind.WALLBOX: _("The car charges every day between 17:00 and 23:00."),
    DeviceKind.COOLING: _("The cooling runs from May to September, between 11:00 and 20:00."),
    DeviceKind.BATTERY: _("The battery charges evenly around the clock."),
}


def advice(
    stretches: Sequence[Stretch],
    values: Mapping[str, Any],
    measured: Mapping[date, Curve],
    catalog: Catalog,
) -> dict[str, Any]:
    """`values` are those of a `UseForm`."""
    year, kind = Period(stretches[0].period.first, stretches[-1].period.last), values["kind"]
    use = {
        "kind": kind,
        "household_kwh": values["household_kwh"],
        "device_kwh": values["device_kwh"],
    }
    load = loads.measured(year, measured, has_device=not values["lacks_device"], **use)
    comparison = Comparison(stretches, load, catalog, is_heat_pump=kind == DeviceKind.HEAT_PUMP)
    costs, percent = comparison.costs, int(values["shift"])
    found = {
        "load": load,
        "device_kwh": money.rounded(load.device_kwh),
        "tariff": stretches[0].sheet.tariff,
        "is_dynamic": stretches[0].sheet.is_dynamic,
        "options": list(_options(comparison)),
        "cheapest": Module(comparison.cheapest),
        "saving": costs[Module.NONE] - costs[comparison.cheapest],
        "flips": [(flip, Module(flip.module).label) for flip in comparison.flips()],
        "shape": SHAPES[kind] if values["lacks_device"] or not load.measured_days else "",
        "is_carried_forward": any(each.is_carried_forward for each in comparison.variants.values()),
    }
    shifted = comparison.cost_if_shifted(percent)
    return found | {
        "windows": list(_windows(comparison)),
        "shift": shifted is not None
        and {
            "percent": percent,
            "cost": shifted,
            "saving": costs[Module.TIME_VARIABLE] - shifted,
            "wins": comparison.cheapest != Module.TIME_VARIABLE and shifted < min(costs.values()),
        },
    }


def _options(comparison: Comparison) -> Iterator[dict[str, Any]]:
    costs = comparison.costs
    for module in Module:
        variant = comparison.variants.get(module)
        yield {
            "module": module,
            "meaning": MEANINGS.get(module, _("The full grid charges, for comparison.")),
            "variant": variant,
            "cost": costs.get(module),
            "saving": variant and costs[Module.NONE] - costs[module],
            "obstacle": comparison.obstacles.get(module),
            "is_cheapest": module == comparison.cheapest,
        }


def _windows(comparison: Comparison) -> Iterator[dict[str, Any]]:
    """Each different day of the year, with the months that have it."""
    if (schedule := comparison.schedule) is None:
        return
    months: dict[tuple[Any, ...], list[date]] = {}
    for day in comparison.load.year:
        if day.day == 1 and len(bands := tuple(schedule.bands_on(day))) > 1:
            months.setdefault(bands, []).append(day)
    for bands, firsts in months.items():
        yield {"bands": bands, "months": _spans({day.month for day in firsts})}


def _spans(months: set[int]) -> str:
    """Such as "October to June". Windows hold for whole quarters, so no month stands alone."""
    firsts = [month for month in sorted(months) if (month - 1 or 12) not in months]
    lasts = [month for month in sorted(months) if month % 12 + 1 not in months]
    spans = (
        _("%(first)s to %(last)s")
        % {"first": MONTHS[first], "last": MONTHS[min(lasts, key=lambda last: (last - first) % 12)]}
        for first in firsts
    )
    return ", ".join(spans) or str(_("All year"))
