"""Each module with the meters that it needs, priced once and then billed on any load."""

from collections.abc import Sequence
from dataclasses import dataclass, replace
from datetime import datetime, time
from decimal import Decimal

from portal.rules import bill
from portal.rules.load.curves import Curve
from portal.rules.periods import BERLIN
from portal.tariffs import pricing, timing
from portal.tariffs.catalog import Catalog
from portal.tariffs.choices import Arrangement, Concession, MeterKind, Module
from portal.tariffs.sites import Site, Stretch


@dataclass(frozen=True, kw_only=True)
class Variant:
    case: bill.Case  # of the meter that counts the device
    household_case: bill.Case | None  # of the meter that a second one leaves to the household
    needs_smart_meter: bool
    is_carried_forward: bool


def variant(
    module: str, stretches: Sequence[Stretch], catalog: Catalog, *, is_heat_pump: bool
) -> Variant:
    """`stretches` are a year on the meter that is there. Refuses if a price is missing."""
    present = stretches[-1].site
    site, household_case = replace(present, module=module), None
    if module == Module.TIME_VARIABLE:
        site = replace(site, meter_kind=MeterKind.SMART)
    if module == Module.PERCENTAGE and present.arrangement == Arrangement.JOINT:
        household_case, _ = _case(stretches, replace(present, module=Module.NONE), catalog)
        site = _second_meter(site, is_heat_pump=is_heat_pump)
    case, is_carried_forward = _case(stretches, site, catalog)
    return Variant(
        case=case,
        household_case=household_case,
        needs_smart_meter=site.meter_kind == MeterKind.SMART != present.meter_kind,
        is_carried_forward=is_carried_forward,
    )


def billed(case: bill.Case, kwh: Curve) -> Decimal:
    start_at = datetime.combine(case.period.first, time.min, BERLIN)
    return bill.bill_for(replace(case, intervals=bill.Intervals(start_at, tuple(kwh)))).gross


def _second_meter(site: Site, *, is_heat_pump: bool) -> Site:
    return replace(
        site,
        meter_kind=MeterKind.SMART if site.meter_kind == MeterKind.SMART else MeterKind.MODERN,
        arrangement=Arrangement.SEPARATE,
        has_transformer=False,
        has_heat_pump_relief=is_heat_pump,
        concession=Concession.SPECIAL,
        concession_nt=Concession.SPECIAL,
    )


def _case(stretches: Sequence[Stretch], site: Site, catalog: Catalog) -> tuple[bill.Case, bool]:
    year = [replace(each, site=replace(site, roles=timing.roles(each.sheet))) for each in stretches]
    priced = pricing.price(year, catalog, carry_forward=True)
    case = timing.timed(priced.case, year, catalog, carry_forward=True)
    return bill.parse(case), priced.is_carried_forward
