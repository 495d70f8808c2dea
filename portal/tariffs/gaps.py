"""Warns staff of figures that bills will need and that nobody has entered."""

from collections.abc import Iterator
from datetime import date, timedelta

from django.db import transaction
from django.db.models import OuterRef, Subquery

from portal.rules.messages import Message
from portal.supplier import worklist
from portal.supplier.models import GridArea
from portal.tariffs.catalog import Catalog
from portal.tariffs.choices import MeterKind
from portal.tariffs.models import Charge, ModuleSheet, Tariff, Terms
from portal.tariffs.sites import Site

# Levies and grid charges are published in the second half of October.
LOOK_AHEAD = timedelta(days=68)


def missing_rates(today: date) -> Iterator[tuple[Charge, date, list[GridArea]]]:
    """Each charge that lacks a rate now or soon, from when, and in which grid areas."""
    catalog, areas = Catalog(), list(GridArea.objects.all())
    next_year = (today + LOOK_AHEAD).replace(month=1, day=1)
    for charge in catalog.charges:
        for day in filter(charge.is_charged_on, sorted({today, max(today, next_year)})):
            if lacking := [area for area in areas if not _has_rate(catalog, charge, area, day)]:
                yield charge, day, lacking
                break


@transaction.atomic
def put_on_worklist(today: date) -> None:
    kind = worklist.Kind.MISSING_DATA
    missing = {charge: (day, areas) for charge, day, areas in missing_rates(today)}
    worklist.close_except(kind, Charge, keep=missing)
    for charge, (day, areas) in missing.items():
        cause = Message(
            "The rate for {year} is missing in: {areas}. Bills for that year wait for it.",
            year=day.year,
            areas=", ".join(area.name for area in areas),
        )
        worklist.add(kind, charge, cause=cause, due_date=day)
    _windows_on_worklist(today)
    running_out = dict(_terms_running_out(today))
    worklist.close_except(kind, Tariff, keep=running_out)
    for tariff, day in running_out.items():
        cause = Message(
            "The first term ends on {day}. Orders from then on need new terms.", day=day
        )
        worklist.add(kind, tariff, cause=cause, due_date=day)


def _terms_running_out(today: date) -> Iterator[tuple[Tariff, date]]:
    soon = today + LOOK_AHEAD
    current = Terms.objects.filter(tariff=OuterRef("pk"), valid_from__lte=soon).order_by(
        "-valid_from"
    )
    tariffs = Tariff.objects.annotate(end_date=Subquery(current.values("first_term_end_date")[:1]))
    return ((each, each.end_date) for each in tariffs.filter(is_offered=True, end_date__lt=soon))


def _windows_on_worklist(today: date) -> None:
    years = sorted({today.year, (today + LOOK_AHEAD).year})
    for area in GridArea.objects.all():
        entered = ModuleSheet.objects.filter(grid_area=area).values_list("year", flat=True)
        # An area without any sheet is not nagged: its first Module 3 bill is held instead.
        if entered and (lacking := [year for year in years if year not in entered]):
            cause = Message(
                "The grid operator's Module 3 windows for {year} are missing.", year=lacking[0]
            )
            due_date = max(today, date(lacking[0], 1, 1))
            worklist.add(worklist.Kind.MISSING_DATA, area, cause=cause, due_date=due_date)
        else:
            worklist.close(worklist.Kind.MISSING_DATA, area)


def _has_rate(catalog: Catalog, charge: Charge, area: GridArea, day: date) -> bool:
    sites = (Site.typical(grid_area_id=area.pk, meter_kind=kind) for kind in MeterKind.values)
    return all(
        any(not charge.is_left_over(rate, day) for rate in catalog.tiers(charge, site, day))
        for site in sites
    )
