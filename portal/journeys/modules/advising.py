"""The adviser on a customer's own contract and consumption."""

from dataclasses import dataclass, replace
from datetime import date
from decimal import Decimal

from dateutil.relativedelta import relativedelta
from django.db.models import Exists, OuterRef, QuerySet

from portal.billing import drafting
from portal.billing.models import Hindsight
from portal.contracts import cases, load_curves
from portal.contracts.models import ModulePeriod, Supply
from portal.journeys.modules import eligibility
from portal.metering import meters
from portal.metering.models import Device
from portal.rules import money
from portal.rules.load import curves, shapes
from portal.rules.messages import Refusal
from portal.rules.modules import DeviceKind
from portal.rules.periods import DAY, Period
from portal.tariffs.advice import loads
from portal.tariffs.advice.comparison import Comparison
from portal.tariffs.catalog import Catalog
from portal.tariffs.choices import Arrangement
from portal.tariffs.sites import Stretch

# Our first guesses in kWh a year, which a customer can overwrite.
USUAL_KWH = {
    DeviceKind.HEAT_PUMP: 4500,
    DeviceKind.WALLBOX: 2500,
    DeviceKind.COOLING: 800,
    DeviceKind.BATTERY: 1000,
}
LARGEST_GUESSED_SHARE = Decimal("0.6")
WORTH_TELLING = Decimal(10)
# A module is to be judged again this often.
REVIEW = relativedelta(months=3)


@dataclass(frozen=True, kw_only=True)
class Use:
    kind: str
    household_kwh: int
    device_kwh: int


def use_of(supply: Supply, day: date, *, yearly_kwh: Decimal | None = None) -> Use:
    """The largest device stands for all."""
    fitting = [each for each in eligibility.devices_on(supply, day) if each.kind in shapes.DEVICES]
    kind = DeviceKind(max(fitting, key=lambda each: each.kw).kind if fitting else "heat_pump")
    total = max(int(yearly_kwh or supply.expected_total_kwh), 2)
    if supply.point.arrangement == Arrangement.SEPARATE:
        return Use(kind=kind, household_kwh=0, device_kwh=total)
    if not fitting:
        return Use(kind=kind, household_kwh=total, device_kwh=USUAL_KWH[kind])
    guess = sum(USUAL_KWH[DeviceKind(each.kind)] for each in fitting)
    device_kwh = min(guess, int(total * LARGEST_GUESSED_SHARE))
    return Use(kind=kind, household_kwh=total - device_kwh, device_kwh=device_kwh)


def stretches(supply: Supply, year: Period) -> list[Stretch]:
    """At the contract's prices, on the meter that is there at the end."""
    kind = meters.in_place(supply.point, year.last).kind
    return [
        replace(each, site=replace(each.site, meter_kind=kind))
        for each in cases.stretches(supply, year)
    ]


def to_review(today: date) -> QuerySet[Supply]:
    """Those with a module, after a whole year with us."""
    recent = Hindsight.objects.filter(supply=OuterRef("pk"), last_date__gt=today - REVIEW)
    return Supply.objects.in_full().filter(
        Exists(ModulePeriod.objects.filter(supply=OuterRef("pk"))),
        Exists(Device.objects.filter(point=OuterRef("point"), removed_date=None)),
        ~Exists(recent),
        first_date__lte=today - relativedelta(years=1),
        last_date=None,
    )


def review(supply: Supply, *, catalog: Catalog, today: date) -> Hindsight:
    """Among the modules that the present meter allows, on the last twelve months' consumption."""
    year = curves.year_until(today - DAY)
    module, saving = "", money.ZERO
    present = supply.module_on(date.max)
    open_ones = [each.module for each in eligibility.options(supply, year.first) if each.available]
    if present in open_ones and (costs := _costs_in(year, supply, catalog)) and present in costs:
        best = min((each for each in open_ones if each in costs), key=costs.__getitem__)
        if costs[present] - costs[best] >= WORTH_TELLING:
            module, saving = best, costs[present] - costs[best]
    values = {"last_date": year.last, "module": module, "saving": saving}
    return Hindsight.objects.update_or_create(supply=supply, defaults=values)[0]


def _costs_in(year: Period, supply: Supply, catalog: Catalog) -> dict[str, Decimal]:
    known = load_curves.year_until(supply, year.last)
    try:
        use = use_of(supply, year.last, yearly_kwh=None if known else _read(supply, year, catalog))
        comparison = Comparison(
            stretches(supply, year),
            loads.measured(year, known, **vars(use)),
            catalog,
            is_heat_pump=use.kind == DeviceKind.HEAT_PUMP,
        )
    except Refusal:  # the billing run tells staff what is missing
        return {}
    return comparison.costs


def _read(supply: Supply, year: Period, catalog: Catalog) -> Decimal:
    return drafting.draft(supply, year, catalog=catalog, is_preview=True).result.kwh
