"""The passed-through charges and VAT, loaded once and then asked by day."""

import copy
from collections import defaultdict
from collections.abc import Iterable, Iterator
from datetime import date
from decimal import Decimal
from fractions import Fraction
from functools import cached_property

from portal.rules import money
from portal.rules.messages import Refusal
from portal.rules.periods import DAY, Period
from portal.tariffs.choices import PriceKind
from portal.tariffs.models import Charge, ChargeRate, ModuleSheet, SpotDay, VatRate
from portal.tariffs.sites import Site

HEAT_PUMP_LEVIES = ("kwkg", "offshore")  # §22 EnFG


class Catalog:
    def __init__(self) -> None:
        self.charges = list(Charge.objects.all())
        self._on_file = list(ChargeRate.objects.order_by("from_kwh", "pk"))
        self.vat_rates = VatRate.oldest_first()
        self._rates = _by_charge(rate for rate in self._on_file if not rate.withdrawn_at)

    @property
    def last_rate_id(self) -> int:
        return max((rate.pk for rate in self._on_file), default=0)

    @cached_property
    def usual_spot(self) -> Decimal:
        """The mean day-ahead price of the latest year on file, in EUR/MWh. For estimates."""
        means = list(SpotDay.objects.reverse().values_list("mean", flat=True)[:365])
        if not means:
            raise Refusal("No day-ahead prices have been imported yet.")
        return money.rounded(Fraction(sum(means)) / len(means), 1)

    def module_sheet(self, grid_area_id: int, year: int) -> ModuleSheet | None:
        """That year's, or else the latest before it."""
        own = (sheet for sheet in self._module_sheets if sheet.grid_area_id == grid_area_id)
        return next((sheet for sheet in own if sheet.year <= year), None)

    @cached_property
    def _module_sheets(self) -> list[ModuleSheet]:
        return list(ModuleSheet.objects.order_by("-year").prefetch_related("windows"))

    def as_known_through(self, last_rate_id: int) -> "Catalog":
        earlier = copy.copy(self)
        earlier._rates = _by_charge(rate for rate in self._on_file if rate.pk <= last_rate_id)
        return earlier

    def change_dates(self) -> list[date]:
        """Return in order the days on which any charge begins, ends or has a new rate."""
        days = {rate.valid_from for rate in self._on_file}
        days |= {charge.first_date for charge in self.charges if charge.first_date}
        days |= {charge.last_date + DAY for charge in self.charges if charge.last_date}
        return sorted(days)

    def entries_through(self, day: date) -> list[tuple[object, ...]]:
        """Return as plain values what has been entered for the time up to a day."""
        rates = [
            (
                rate.charge_id,
                rate.valid_from,
                rate.grid_area_id,
                rate.meter_kind,
                rate.from_kwh,
                rate.net,
            )
            for rate in self._on_file
            if rate.valid_from <= day and not rate.withdrawn_at
        ]
        return [*rates, *((each.pk, each.first_date, each.last_date) for each in self.charges)]

    def charges_for(self, site: Site) -> Iterator[Charge]:
        classes = {site.concession_of(role) for role in site.roles}
        for charge in self.charges:
            if (
                (not charge.modules or site.module in charge.modules)
                and (not charge.concession or charge.concession in classes)
                and (site.has_transformer or not charge.needs_transformer)
                and not (site.has_own_meter_operator and charge.kind == PriceKind.METERING)
                and not (site.has_heat_pump_relief and charge.code in HEAT_PUMP_LEVIES)
            ):
                yield charge

    def steady_periods(self, charge: Charge, period: Period) -> list[Period]:
        """The parts of a period in which this charge is levied and its rate cannot change."""
        starts = [rate.valid_from for rate in self._rates[charge.pk]]
        starts += [date(year, 1, 1) for year in range(period.first.year, period.last.year + 1)]
        starts += filter(None, [charge.first_date, charge.last_date and charge.last_date + DAY])
        return [part for part in period.cut(starts) if charge.is_charged_on(part.first)]

    def tiers(self, charge: Charge, site: Site, day: date) -> list[ChargeRate]:
        """The latest rates that fit the site best. They may be left over from an earlier year."""

        def rank(rate: ChargeRate) -> tuple[int, bool, bool, date]:
            year = rate.valid_from.year if charge.is_yearly else 0
            return year, rate.grid_area_id is not None, bool(rate.meter_kind), rate.valid_from

        fitting = [
            rate
            for rate in self._rates[charge.pk]
            if rate.valid_from <= day
            and rate.grid_area_id in (None, site.grid_area_id)
            and rate.meter_kind in ("", site.meter_kind)
        ]
        best = max(map(rank, fitting), default=None)
        return [rate for rate in fitting if rank(rate) == best]


def _by_charge(rates: Iterable[ChargeRate]) -> dict[int, list[ChargeRate]]:
    """Of a withdrawn rate and its replacement, the one that comes later stays."""
    latest = {
        (rate.charge_id, rate.valid_from, rate.grid_area_id, rate.meter_kind, rate.from_kwh): rate
        for rate in rates
    }
    grouped: dict[int, list[ChargeRate]] = defaultdict(list)
    for rate in latest.values():
        grouped[rate.charge_id].append(rate)
    return grouped
