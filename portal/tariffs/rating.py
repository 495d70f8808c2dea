"""All that is charged on a stretch of days."""

from django.db.models import prefetch_related_objects

from portal.rules.messages import Refusal
from portal.tariffs import components, price_caps, reliefs
from portal.tariffs.catalog import Catalog
from portal.tariffs.components import Rated
from portal.tariffs.sites import Stretch


def rate(stretch: Stretch, catalog: Catalog, *, carry_forward: bool) -> list[Rated]:
    """A year whose rates are missing is refused, unless the year before may stand in."""
    if stretch.sheet.is_frozen:  # it cannot change, and one bill asks for it many times
        prefetch_related_objects([stretch.sheet], "prices", "on_top")
    rated = [
        *components.own_prices(stretch),
        *components.day_ahead(stretch, catalog),
        *components.charges(stretch, catalog),
        *reliefs.passed_on(stretch, catalog),
    ]
    for each in rated:
        if not each.tiers or (each.is_carried_forward and not carry_forward):
            raise Refusal(
                "“{charge}” has no rate on {day}.",
                charge=each.component.name,
                day=each.period.first,
            )
    return [*rated, *price_caps.waived(stretch, catalog)]
