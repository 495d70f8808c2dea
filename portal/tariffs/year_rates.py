"""The rates that a calendar year needs, whether or not they have been entered."""

from collections.abc import Iterator
from dataclasses import dataclass
from datetime import date
from decimal import Decimal

from django.utils.translation import gettext as _

from portal.supplier.models import GridArea
from portal.tariffs.choices import PriceKind
from portal.tariffs.models import Charge, ChargeRate

NATIONWIDE = (PriceKind.LEVY, PriceKind.TAX)


@dataclass(frozen=True)
class Slot:
    rate: ChargeRate  # unsaved if it has not been entered yet
    before: Decimal | None

    @property
    def name(self) -> str:
        rate = self.rate
        return f"{rate.charge.code}_{rate.grid_area_id or 0}_{rate.meter_kind}_{rate.from_kwh}"

    @property
    def scope(self) -> str:
        rate = self.rate
        tier = _("from %(kwh)s kWh") % {"kwh": rate.from_kwh} if rate.from_kwh else ""
        parts = (rate.grid_area or _("everywhere"), rate.get_meter_kind_display(), tier)
        return ", ".join(str(part) for part in parts if part)


def slots_of(year: int) -> Iterator[Slot]:
    """The rates set anew each year, and the lasting ones that were never entered."""
    areas, new_year = list(GridArea.objects.all()), date(year, 1, 1)
    for charge in Charge.objects.all():
        first = max(new_year, charge.first_date or new_year)
        if first.year != year or not charge.is_charged_on(first):
            continue
        rates = charge.rates.filter(withdrawn_at=None, valid_from__lte=first)
        known = list(rates.select_related("grid_area").order_by("valid_from", "pk"))
        entered = {_key(rate): rate for rate in known if rate.valid_from == first}
        earlier = [rate for rate in known if rate.valid_from < first]
        before = {
            _key(rate): rate.net
            for rate in earlier
            if not charge.is_yearly or rate.valid_from.year == earlier[-1].valid_from.year
        }
        keys = dict.fromkeys([*(before if charge.is_yearly else ()), *entered])
        covered = {area for area, _kind, _kwh in (*before, *entered)}
        if None not in covered:
            wanted = [None] if charge.kind in NATIONWIDE and not covered else areas
            keys |= dict.fromkeys((area, "", 0) for area in wanted if area not in covered)
        for key in keys:
            blank = ChargeRate(
                charge=charge,
                valid_from=first,
                grid_area=key[0],
                meter_kind=key[1],
                from_kwh=key[2],
            )
            yield Slot(entered.get(key, blank), before.get(key))


def _key(rate: ChargeRate) -> tuple[GridArea | None, str, int]:
    return rate.grid_area, rate.meter_kind, rate.from_kwh
