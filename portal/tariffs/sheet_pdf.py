"""A price sheet as customers get it: net and gross, the parts, switching times and fees."""

from collections import defaultdict
from collections.abc import Iterator, Mapping, Sequence
from datetime import date
from decimal import Decimal
from typing import Any

from django.utils import translation
from django.utils.translation import gettext as _

from portal.base import snapshots
from portal.base.text import pick
from portal.documents import issuing
from portal.rules.messages import Refusal
from portal.rules.money import ZERO
from portal.supplier.models import GridArea
from portal.tariffs import offers, variants
from portal.tariffs.catalog import Catalog
from portal.tariffs.choices import PriceKind, Unit
from portal.tariffs.fees import fees_on
from portal.tariffs.models import Fee, PriceSheet, Tariff, Terms, VatRate
from portal.tariffs.price_lists import Figure, PriceList, price_list
from portal.tariffs.sites import Site

TEMPLATE = "tariffs/sheet.html"


def sheet_pdf(sheet: PriceSheet, *, day: date, language: str) -> bytes:
    with translation.override(language):
        return issuing.render_unfiled(TEMPLATE, sheet_content(sheet, day=day))


def sheet_content(
    sheet: PriceSheet, *, day: date, site: Site | None = None, terms: Terms | None = None
) -> dict[str, Any]:
    """In the active language: for one site, or else for every kind of site in every grid area."""
    tariff, day, catalog = sheet.tariff, max(day, sheet.valid_from), Catalog()
    terms = terms or offers.versions_on(tariff, day)[1]
    sheet = PriceSheet.objects.prefetch_related("prices", "on_top").get(pk=sheet.pk)
    areas = GridArea.objects.filter(pk=site.grid_area_id) if site else tariff.grid_areas.all()
    sections = []
    for area in areas:
        sites = [site] if site else list(variants.sites_for(sheet, grid_area_id=area.pk, day=day))
        lists = _price_lists(sheet, terms, sites, day=day, catalog=catalog)
        sections.append(
            {
                "grid_area": area.name,
                "totals": _rows({each: prices.totals for each, prices in lists.items()}),
                "parts": _rows({each: prices.parts for each, prices in lists.items()}),
                "is_carried_forward": any(prices.is_carried_forward for prices in lists.values()),
            }
        )
    if not sections:
        raise Refusal("“{tariff}” has no grid area yet.", tariff=str(tariff))
    vat_percent = VatRate.percent_on(day)
    content = {
        "title": f"{_('Price sheet')} {tariff}",
        "day": day,
        "vat_percent": vat_percent,
        "description": tariff.blurb,
        "remark": pick(sheet.remark, sheet.remark_en),
        "sections": sections,
        "high_rate_times": [str(time) for time in sheet.high_rate_times.all()],
        "fees": list(_fees(tariff, day=day, vat_percent=vat_percent)),
    }
    return dict(snapshots.take(content))


def _price_lists(
    sheet: PriceSheet, terms: Terms, sites: Sequence[Site], *, day: date, catalog: Catalog
) -> dict[Site, PriceList]:
    """A tariff need not serve every kind of site, but must serve one."""
    lists, refusals = {}, []
    for site in sites:
        try:
            lists[site] = price_list(sheet=sheet, terms=terms, site=site, day=day, catalog=catalog)
        except Refusal as refusal:
            refusals.append(refusal)
    if not lists:
        raise refusals[0]
    return lists


def _rows(figures: Mapping[Site, list[Figure]]) -> list[dict[str, Any]]:
    """Each distinct figure once, with the sites that it applies to."""
    sites: dict[Figure, list[Site]] = defaultdict(list)
    for site, own in figures.items():
        for figure in own:
            sites[figure].append(site)
    rows = []
    for figure in sorted(sites, key=_position):
        # A register's name already says which meters it is for.
        among = [site for site in figures if figure.component.register in ("", *site.roles)]
        conditions = variants.conditions(sites[figure], among=among)
        rows.append(snapshots.take(figure) | {"conditions": conditions})
    return rows


def _position(figure: Figure) -> tuple[bool, int, int]:
    part = figure.component
    return part.included, PriceKind.values.index(part.kind), Unit.values.index(part.unit)


def _fees(tariff: Tariff, *, day: date, vat_percent: Decimal) -> Iterator[dict[str, Any]]:
    in_force = fees_on(tariff, day)
    for kind in Fee.Kind:
        if fee := in_force.get(kind):
            yield {
                "name": kind.label,
                "cost": fee.cost,
                "is_per_meter": fee.is_per_meter,
                "is_taxable": fee.is_taxable,
                "net": fee.net(vat_percent=vat_percent, actual_cost=ZERO),
                "gross": fee.gross(vat_percent=vat_percent, actual_cost=ZERO),
            }
