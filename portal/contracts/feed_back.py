"""Credit the levies on power that a wallbox feeds back (§21(3) EnFG).

They are owed only on the calendar year's net draw.
"""

from collections.abc import Iterator
from dataclasses import replace
from datetime import date
from decimal import Decimal

from django.utils.translation import gettext as _

from portal.base import text
from portal.contracts.models import LevyRelief, Supply
from portal.metering import quarter_hours
from portal.metering.models import SupplyPoint
from portal.rules import money
from portal.rules.bill.schema import FeeData
from portal.rules.periods import DAY, Period
from portal.tariffs.catalog import Catalog
from portal.tariffs.components import charges
from portal.tariffs.sites import Stretch

LEVIES = ("kwkg", "offshore", "special-grid-use")
CODE = "feed-back"


def credits(supply: Supply, stretches: list[Stretch], catalog: Catalog) -> Iterator[FeeData]:
    """Yield the levy credits for a case's `fees`.

    Each bill credits what it adds to the year's total so far.
    """
    period = Period(stretches[0].period.first, stretches[-1].period.last)
    for relief in supply.levy_reliefs().filter(kind=LevyRelief.Kind.FEED_BACK):
        for year in range(period.first.year, period.last.year + 1):
            counted = Period(max(date(year, 1, 1), supply.first_date), date(year, 12, 31))
            whole = counted.overlap(relief.days)
            if not (whole and (part := whole.overlap(period))):
                continue
            kwh = offset_kwh(supply.point, Period(whole.first, part.last))
            kwh -= offset_kwh(supply.point, Period(whole.first, part.first - DAY))
            if kwh:
                stretch = next(each for each in stretches if part.last in each.period)
                yield _credit(kwh, replace(stretch, period=Period(part.last, part.last)), catalog)


def offset_kwh(point: SupplyPoint, period: Period) -> Decimal:
    """Return the kWh that were fed back, but no more than were drawn."""
    rows = list(quarter_hours.of(point, period).values_list("kwh", "fed_in_kwh"))
    return min(sum((row[column] for row in rows), Decimal(0)) for column in (0, 1))


def _credit(kwh: Decimal, day: Stretch, catalog: Catalog) -> FeeData:
    levies = (each for each in charges(day, catalog) if each.component.code in LEVIES)
    rate = sum((each.net_at(0) for each in levies), Decimal(0))
    name = _("Levies on power fed back (§21(3) EnFG): %(kwh)s × %(rate)s ct")
    return {
        "name": name % {"kwh": text.kwh(kwh), "rate": text.number(rate)},
        "code": CODE,
        "date": str(day.period.last),
        "net": f"{money.cents(-kwh * rate / 100):f}",
        "taxable": True,
    }
