"""Prices as a customer reads them: the totals with VAT, and the parts they are made of."""

from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from datetime import date
from decimal import Decimal
from itertools import product

from django.utils.translation import gettext as _

from portal.rules import money
from portal.rules.periods import Period
from portal.rules.registers import Band, RegisterRole
from portal.tariffs import rating
from portal.tariffs.catalog import Catalog
from portal.tariffs.choices import BAND_LABELS, PriceKind, Unit
from portal.tariffs.components import Component, Rated
from portal.tariffs.models import PriceSheet, Terms, VatRate
from portal.tariffs.pricing import Rater
from portal.tariffs.sites import Site, Stretch


@dataclass(frozen=True, kw_only=True)
class Figure:
    component: Component
    unit_label: str
    from_kwh: int
    net: Decimal
    gross: Decimal


@dataclass(frozen=True, kw_only=True)
class PriceList:
    day: date
    vat_percent: Decimal
    totals: list[Figure]  # what is paid per kWh, per year and so on
    parts: list[Figure]  # those marked `included` are inside the others
    is_carried_forward: bool


def price_list(
    *, sheet: PriceSheet, terms: Terms, site: Site, day: date, catalog: Catalog
) -> PriceList:
    stretch = Stretch(period=Period(day, day), sheet=sheet, terms=terms, site=site)
    return price_list_of(stretch, catalog)


def price_list_of(stretch: Stretch, catalog: Catalog, *, rate: Rater | None = None) -> PriceList:
    """List the prices of a stretch of one day, by `rate` if not as a bill does."""
    day, site = stretch.period.first, stretch.site
    percent = VatRate.percent_on(day, among=catalog.vat_rates)
    rated = rate(stretch, catalog) if rate else rating.rate(stretch, catalog, carry_forward=True)
    is_estimate = stretch.sheet.is_dynamic and not stretch.follows_spot
    return PriceList(
        day=day,
        vat_percent=percent,
        totals=[
            figure
            for total, addends in _totals(rated, site, is_estimate=is_estimate)
            for figure in _figures(total, addends, percent)
        ],
        parts=[figure for each in rated for figure in _figures(each.component, [each], percent)],
        is_carried_forward=any(each.is_carried_forward for each in rated),
    )


def _totals(
    rated: list[Rated], site: Site, *, is_estimate: bool
) -> Iterator[tuple[Component, list[Rated]]]:
    charged = [each for each in rated if not each.component.included]
    reductions = [each for each in charged if each.component.kind == PriceKind.GRID_REDUCTION]
    bands: list[str] = list(Band) if any(each.component.band for each in charged) else [""]
    totals = [
        _total(
            _energy_name(role, band, is_estimate=is_estimate), Unit.KWH, register=role, band=band
        )
        for role, band in product(site.roles, bands)
    ]
    totals += [_total(_("Standing charge"), unit) for unit in (Unit.MONTH, Unit.YEAR)]
    totals += [_total(_("Billing charge"), Unit.BILL)]
    for total in totals:
        addends = [
            each
            for each in charged
            if each not in reductions
            and each.component.unit == total.unit
            and each.component.register in ("", total.register)
            and each.component.band in ("", total.band)
        ]
        yield total, addends
    yield from ((each.component, [each]) for each in reductions)


def _total(name: str, unit: str, *, register: str = "", band: str = "") -> Component:
    return Component(name=name, kind=PriceKind.SUPPLY, unit=unit, register=register, band=band)


def _energy_name(role: str, band: str, *, is_estimate: bool) -> str:
    name = _("Unit price") if role == RegisterRole.ET else f"{_('Unit price')} {role}"
    if is_estimate:
        name = _("%(name)s at the mean day-ahead price") % {"name": name}
    return f"{name} ({BAND_LABELS[band]})" if band else name


def _figures(component: Component, addends: Sequence[Rated], vat: Decimal) -> Iterator[Figure]:
    """One figure for each tier that any of the addends knows."""
    for from_kwh in sorted({kwh for each in addends for kwh, _net in each.tiers}):
        net = sum((each.net_at(from_kwh) for each in addends), Decimal(0))
        places = max(2, -int(net.normalize().as_tuple().exponent))
        yield Figure(
            component=component,
            unit_label=str(Unit(component.unit).label),
            from_kwh=from_kwh,
            net=money.rounded(net, places),
            gross=money.with_vat(net, vat, places),
        )
