"""Levy exemptions, and their yearly list for each grid operator."""

from collections.abc import Iterable, Iterator
from itertools import chain

from django.contrib import admin
from django.http import HttpRequest, HttpResponse
from django.utils import timezone
from django.utils.translation import gettext_lazy as _

from portal.base.text import say
from portal.contracts.models import LevyRelief
from portal.journeys.modules import relief_list
from portal.rules import deadlines, money
from portal.staff.frame import cells, export, menu
from portal.staff.frame.blocks import Block, Table
from portal.staff.frame.pages import RecordAdmin
from portal.staff.frame.panels import download, panel
from portal.supplier.models import GridArea

YEARS_OFFERED = 4
HEADS = [
    _("Market location ID"),
    _("Customer"),
    _("Supply point"),
    _("Kind"),
    _("Declared on"),
    _("First day"),
    _("Last day"),
    "kWh",
    _("Remark"),
]


@admin.register(LevyRelief)
class LevyReliefAdmin(RecordAdmin):
    menu = (menu.METERING, 60)
    columns = ["kind", "customer", "point", "point__grid_area", "first_date", "last_date"]
    list_select_related = ["customer", "point__grid_area"]
    list_filter = ["kind", "point__grid_area"]
    fields = ["kind", "customer", "point", "declared_date", "first_date", "last_date"]


@download(GridArea, "reliefs", _("Last year's list of levy exemptions"))
def yearly_list(request: HttpRequest, area: GridArea) -> HttpResponse:
    years = {str(year): year for year in _years()}
    year = years.get(request.GET.get("year", ""), timezone.localdate().year - 1)
    return export.as_csv(f"enfg-{area.operator_code}-{year}", chain([HEADS], _rows(area, year)))


@panel(GridArea, 20)
def lists(request: HttpRequest, area: GridArea) -> Iterable[Block]:
    if LevyRelief.objects.filter(point__grid_area=area).exists():
        url = cells.url_of(area, "reliefs", area.pk)
        yield Table(
            _("Lists of levy exemptions for the grid operator"),
            [_("Year"), _("Send by")],
            [
                [
                    cells.Link(f"{year} (CSV)", f"{url}?year={year}"),
                    deadlines.report_levy_reliefs_by(year),
                ]
                for year in _years()
            ],
        )


def _years() -> range:
    year = timezone.localdate().year
    return range(year, year - YEARS_OFFERED, -1)


def _rows(area: GridArea, year: int) -> Iterator[list[object]]:
    for entry in relief_list.entries(area, year):
        relief = entry.relief
        yield [
            relief.point.malo_id,
            relief.customer.name,
            relief.point.address,
            str(relief),
            relief.declared_date,
            entry.period.first,
            entry.period.last,
            "" if entry.kwh is None else money.rounded(entry.kwh),
            say(entry.remark or ""),
        ]
