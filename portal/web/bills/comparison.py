"""A bill beside those of a year before."""

from collections.abc import Sequence
from dataclasses import dataclass, replace
from decimal import Decimal

from django.db.models import QuerySet

from portal.billing import printed
from portal.billing.models import Bill
from portal.billing.printed import comparisons
from portal.rules import bill as calculator
from portal.rules.bill import change
from portal.rules.money import ZERO
from portal.rules.periods import Period


@dataclass(frozen=True, kw_only=True)
class Comparison:
    earlier: Bill  # the last of `bills`
    bills: Sequence[Bill]  # several after a change of tariff or of the billing cycle
    before: calculator.Bill  # all of them as one
    difference: Decimal
    change: change.Change
    per_day: comparisons.PerDay | None  # where the periods differ in length
    is_projected: bool  # `change.usual_kwh` is not what was billed


def compare(bill: Bill, *, among: QuerySet[Bill]) -> Comparison | None:
    """Explain the difference to the same customer's bills at this meter, whatever their tariff."""
    wanted = comparisons.a_year_before(bill.period)
    candidates = among.filter(
        supply__in=comparisons.own_supplies(bill.supply),
        reversed_date=None,
        first_date__lte=wanted.last,
        last_date__gte=wanted.first,
        last_date__lt=bill.first_date,
    )
    bills = _covering(wanted, list(candidates.order_by("first_date")))
    if not bills:
        return None
    before, now = _as_one([printed.result_of(each) for each in bills]), printed.result_of(bill)
    weights = [Decimal(weight) for weight in bill.case.get("weights", ())]
    split = change.split(before, now, weights=weights)
    return Comparison(
        earlier=bills[-1],
        bills=bills,
        before=before,
        difference=now.gross - before.gross,
        change=split,
        per_day=comparisons.per_day((before.period, before.kwh), (now.period, now.kwh)),
        is_projected=before.period != wanted or abs(split.usual_kwh - before.kwh) >= 1,
    )


def _covering(wanted: Period, bills: list[Bill]) -> list[Bill]:
    """Return the bills that lie mostly in the period, or else the one that covers most of it."""

    def shared_days(bill: Bill) -> int:
        days = bill.period.overlap(wanted)
        return days.days if days else 0

    inside = [bill for bill in bills if 2 * shared_days(bill) > bill.period.days]
    return comparisons.longest_run(inside) or sorted(bills, key=shared_days)[-1:]


def _as_one(results: Sequence[calculator.Bill]) -> calculator.Bill:
    """Join what `change.split` reads of consecutive bills."""
    return replace(
        results[-1],
        period=Period(results[0].period.first, results[-1].period.last),
        kwh=sum((each.kwh for each in results), Decimal(0)),
        gross=sum((each.gross for each in results), ZERO),
        estimated=any(each.estimated for each in results),
        lines=tuple(line for each in results for line in each.lines),
        usage=tuple(usage for each in results for usage in each.usage),
    )
