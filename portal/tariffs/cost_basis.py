"""The levies and charges that a price is based on, which need not be those of the day.

An all-in price contains them as they were when it was agreed. Parts that are passed through on top
follow the day's rates, unless a ceiling holds them back.
"""

from dataclasses import dataclass, replace
from datetime import date

from portal.rules.periods import Period
from portal.tariffs import components, price_caps, rating, reliefs
from portal.tariffs.catalog import Catalog
from portal.tariffs.components import Rated
from portal.tariffs.sites import Stretch


@dataclass(frozen=True, kw_only=True)
class CostBasis:
    """The rates of one day, as far as they had been entered when a price was agreed."""

    rates_date: date
    last_rate_id: int

    @classmethod
    def current(cls, day: date, catalog: Catalog) -> "CostBasis":
        return cls(rates_date=day, last_rate_id=catalog.last_rate_id)

    def parts(self, day: Stretch, catalog: Catalog) -> list[Rated]:
        """Return the parts of one day's price, each charge at the rate that it allows for."""
        charged = [
            each
            for each in rating.rate(replace(day, ceiling=None), catalog, carry_forward=True)
            if not each.component.included
        ]
        return [*price_caps.held_back(charged, day, catalog), *self.included(day, catalog)]

    def own_parts(self, day: Stretch, catalog: Catalog) -> list[Rated]:
        """Return the sheet's own prices, and the charges that they were calculated to cover."""
        return [
            *components.own_prices(day),
            *components.day_ahead(day, catalog),
            *self.included(reliefs.as_calculated(day), catalog),
        ]

    def included(self, day: Stretch, catalog: Catalog) -> list[Rated]:
        """Return the charges inside one day's price. A rate entered late counts as known."""
        then = replace(day, period=Period(self.rates_date, self.rates_date))
        known = catalog.as_known_through(self.last_rate_id)
        # Any other charge that had no rate yet was there all the same.
        not_new = [each for each in _included(day, catalog) if not each.component.is_levy_or_tax]
        parts = {
            each.component: replace(each, period=day.period)
            for each in (*not_new, *_included(then, catalog), *_included(then, known))
        }
        positions = {charge.code: index for index, charge in enumerate(catalog.charges)}
        return sorted(parts.values(), key=lambda each: positions[each.component.code])


def _included(day: Stretch, catalog: Catalog) -> list[Rated]:
    charges = components.charges(day, catalog)
    return [each for each in charges if each.component.included and each.tiers]
