"""Build the two comparisons of §40(2) Nr. 7 and 8 EnWG. Their `rows` feed a bar chart."""

from collections.abc import Sequence
from dataclasses import dataclass
from decimal import Decimal
from fractions import Fraction
from typing import Any, Protocol, TypeVar

from dateutil.relativedelta import relativedelta
from django.db.models import QuerySet

from portal.base import text
from portal.billing.drafting import Draft
from portal.billing.models import Bill
from portal.contracts.models import Supply
from portal.rules import money
from portal.rules.bill.shares import Seasons
from portal.rules.messages import Message, Refusal
from portal.rules.periods import DAY, Period
from portal.supplier.models import ComparisonGroup
from portal.supplier.models.figures import Use
from portal.tariffs.models import Tariff

YEAR = relativedelta(years=1)


class HasPeriod(Protocol):
    @property
    def period(self) -> Period: ...


P = TypeVar("P", bound=HasPeriod)


@dataclass(frozen=True)
class Consumption:
    """Some or all days of a longer time, `whole`, in which `kwh` were used."""

    period: Period
    whole: Period
    kwh: Decimal
    is_estimated: bool = False


@dataclass(frozen=True, kw_only=True)
class PerDay:
    before: Decimal
    now: Decimal
    days_before: int
    days: int


def year_before(draft: Draft) -> dict[str, Any]:
    """Compare with as much of the same period a year earlier as we know of."""
    period, kwh = draft.period, draft.result.kwh
    wanted = a_year_before(period)
    parts = longest_run(_known_consumption(draft, wanted))
    now = {"label": text.period(period), "is_highlighted": True}
    if not parts:
        return {"period": None, "rows": [now | {"value": kwh}]}
    known, seasons = Period(parts[0].period.first, parts[-1].period.last), Seasons(draft.weights)
    is_apportioned = any(part.period != part.whole for part in parts)
    exact = sum(Fraction(part.kwh) * seasons.part(part.period, part.whole) for part in parts)
    earlier = money.rounded(exact, 0 if is_apportioned else 3)
    daily = per_day((known, earlier), (period, kwh))
    return {
        "period": known,
        "kwh": earlier,
        "is_apportioned": is_apportioned,
        "is_estimated": any(part.is_estimated for part in parts),
        "is_whole": known == wanted,
        "difference": kwh - earlier if known == wanted else None,
        "per_day": daily,
        "rows": [
            {"label": text.period(known), "value": daily.before if daily else earlier},
            now | {"value": daily.now if daily else kwh},
        ],
    }


def a_year_before(period: Period) -> Period:
    first = period.first - YEAR
    return Period(first, max(first, period.last + DAY - YEAR - DAY))


def own_supplies(supply: Supply) -> QuerySet[Supply]:
    """Return this customer's supplies at this meter, under any tariff. Never another tenant's."""
    return Supply.objects.filter(
        point=supply.point_id, contract__customer=supply.contract.customer_id
    )


def per_day(before: tuple[Period, Decimal], now: tuple[Period, Decimal]) -> PerDay | None:
    """Return the kWh a day of two periods, unless they are equally long."""
    (old_period, old_kwh), (period, kwh) = before, now
    if old_period.days == period.days:
        return None
    return PerDay(
        before=money.rounded(Fraction(old_kwh) / old_period.days, 1),
        now=money.rounded(Fraction(kwh) / period.days, 1),
        days_before=old_period.days,
        days=period.days,
    )


def longest_run(rows: Sequence[P]) -> list[P]:
    """Return the most days that follow each other without a gap, of rows in their order."""
    runs: list[list[P]] = []
    for row in rows:
        if runs and runs[-1][-1].period.last + DAY == row.period.first:
            runs[-1].append(row)
        else:
            runs.append([row])
    return max(runs, key=lambda run: sum(row.period.days for row in run), default=[])


def peers(draft: Draft, tariff: Tariff) -> dict[str, Any]:
    """Compare the yearly consumption with the comparison groups. Refuse if there are none."""
    is_business = tariff.use == Use.HOUSEHOLD and not draft.supply.contract.customer.is_consumer
    use = Use.BUSINESS if is_business else Use(tariff.use)
    rows: list[dict[str, Any]] = [
        {"label": str(group), "value": Decimal(group.kwh)}
        for group in ComparisonGroup.objects.filter(use=use)
    ]
    if not rows:
        raise Refusal("The bill needs a comparison group for “{use}”.", use=use.label)
    yearly_kwh = money.rounded(draft.yearly_kwh)
    rows.append({"label": Message("Your consumption"), "value": yearly_kwh, "is_highlighted": True})
    return {
        "is_projected": draft.period != Period.year_from(draft.period.first),
        "rows": sorted(rows, key=lambda row: row["value"]),
    }


def _known_consumption(draft: Draft, wanted: Period) -> list[Consumption]:
    """Return in order what our bills tell of these days, or else the figures we were given."""
    bills = Bill.objects.unreversed().filter(last_date__lt=draft.period.first).defer("case")
    known, unknown_from = [], wanted.first
    for supply in own_supplies(draft.supply).order_by("first_date"):
        own = list(bills.filter(supply=supply))
        spans = [(bill.period, bill.kwh, bill.is_estimated) for bill in own]
        if supply.earlier_kwh is not None:
            unbilled = draft.period.first if supply == draft.supply else supply.period_first_date
            first = own[0].first_date if own else unbilled
            spans.insert(0, (Period(first - YEAR, first - DAY), Decimal(supply.earlier_kwh), False))
        for whole, kwh, is_estimated in spans:
            if days := whole.overlap(Period(unknown_from, wanted.last)):
                known.append(Consumption(days, whole, kwh, is_estimated))
                unknown_from = days.last + DAY
    return known
