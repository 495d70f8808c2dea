"""Warns staff of figures that bills will need and that nobody has entered."""

from collections.abc import Iterator
from datetime import date, timedelta

from django.db import transaction

from portal.base.models import in_force
from portal.rules.messages import Message
from portal.supplier import worklist
from portal.supplier.models import GridArea
from portal.tariffs.catalog import Catalog
from portal.tariffs.choices import MeterKind
from portal.tariffs.models import Charge, Tariff
from portal.tariffs.sites import Site

# Levies and grid charges are published in the second half of October.
LOOK_AHEAD = timedelta(days=68)


def missing_rates(today: date) -> Iterator[tuple[Charge, date, list[GridArea]]]:
    """Each charge that lacks a rate now or soon, from when, and in which grid areas."""
    catalog, areas = Catalog(), list(GridArea.objects.all())
    next_year = (today + LOOK_AHEAD).replace(month=1, day=1)
    for charge in catalog.charges:
        for day in filter(charge.is_charged_on, (today, max(today, next_year))):
            if lacking := [area for area in areas if not _has_rate(catalog, charge, area, day)]:
                yield charge, day, lacking
                break


@transaction.atomic
def put_on_worklist(today: date) -> None:
    kind = worklist.Kind.MISSING_DATA
    missing = {charge: (day, areas) for charge, day, areas in missing_rates(today)}
    for charge in Charge.objects.all():
        if charge not in missing:
            worklist.close(kind, charge)
            continue
        day, areas = missing[charge]
        cause = Message(
            "The rate for {year} is missing in: {areas}. Bills for that year wait for it.",
            year=day.year,
            areas=", ".join(area.name for area in areas),
        )
        worklist.add(kind, charge, cause=cause, due_date=day)
    for tariff in Tariff.objects.prefetch_related("terms"):
        terms = in_force(tariff.terms.all(), today + LOOK_AHEAD)
        end_date = terms.first_term_end_date if terms and tariff.is_offered else None
        if end_date and end_date < today + LOOK_AHEAD:
            cause = Message(
                "The first term ends on {day}. Orders from then on need new terms.", day=end_date
            )
            worklist.add(kind, tariff, cause=cause, due_date=end_date)
        else:
            worklist.close(kind, tariff)


def _has_rate(catalog: Catalog, charge: Charge, area: GridArea, day: date) -> bool:
    sites = (Site.typical(grid_area_id=area.pk, meter_kind=kind) for kind in MeterKind.values)
    return all(
        any(
            not charge.is_yearly or rate.valid_from.year == day.year
            for rate in catalog.tiers(charge, site, day)
        )
        for site in sites
    )
