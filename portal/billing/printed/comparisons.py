"""The two comparisons of §40(2) Nr. 7 and 8 EnWG. Their `rows` are those of a bar chart."""

from decimal import Decimal
from fractions import Fraction
from typing import Any

from dateutil.relativedelta import relativedelta

from portal.base import text
from portal.billing.drafting import Draft
from portal.billing.models import Bill
from portal.rules import money
from portal.rules.bill import year_share
from portal.rules.messages import Message, Refusal
from portal.rules.periods import DAY, Period
from portal.supplier.models import ComparisonGroup
from portal.supplier.models.figures import Use
from portal.tariffs.models import Tariff

YEAR = relativedelta(years=1)


def year_before(draft: Draft) -> dict[str, Any]:
    """As much of the same period a year earlier as we know of."""
    period, kwh = draft.period, draft.result.kwh
    wanted = Period(period.first - YEAR, period.last + DAY - YEAR - DAY)
    parts = [
        (days, whole, used)
        for whole, used in _known_consumption(draft)
        if (days := whole.overlap(wanted))
    ]
    now = {"label": text.period(period), "value": kwh, "is_highlighted": True}
    if not parts:
        return {"period": None, "rows": [now]}
    known = Period(parts[0][0].first, parts[-1][0].last)
    is_apportioned = any(days != whole for days, whole, _ in parts)
    exact = sum(Fraction(used) * _part(days, whole, draft) for days, whole, used in parts)
    earlier = money.rounded(exact, 0 if is_apportioned else 3)
    return {
        "period": known,
        "kwh": earlier,
        "is_apportioned": is_apportioned,
        "is_whole": known == wanted,
        "difference": kwh - earlier if known == wanted else None,
        "rows": [{"label": text.period(known), "value": earlier}, now],
    }


def peers(draft: Draft, tariff: Tariff) -> dict[str, Any]:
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


def _known_consumption(draft: Draft) -> list[tuple[Period, Decimal]]:
    """In order: the year before our first bill, and then our bills."""
    bills = Bill.objects.standing_of(draft.supply).filter(last_date__lt=draft.period.first)
    known = [(bill.period, bill.kwh) for bill in bills]
    if draft.supply.earlier_kwh is None:
        return known
    first = known[0][0].first if known else draft.period.first
    return [(Period(first - YEAR, first - DAY), Decimal(draft.supply.earlier_kwh)), *known]


def _part(days: Period, whole: Period, draft: Draft) -> Fraction:
    return year_share(days, draft.weights) / year_share(whole, draft.weights)
