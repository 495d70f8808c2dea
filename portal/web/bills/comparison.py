"""A bill beside the one of a year before."""

from dataclasses import dataclass
from decimal import Decimal

from dateutil.relativedelta import relativedelta
from django.db.models import QuerySet

from portal.billing import printed
from portal.billing.models import Bill
from portal.rules.bill import change

YEAR = relativedelta(years=1)


@dataclass(frozen=True, kw_only=True)
class Comparison:
    earlier: Bill
    difference: Decimal
    change: change.Change


def compare(bill: Bill, *, among: QuerySet[Bill]) -> Comparison | None:
    """By supply point and not by contract, so that it outlasts a change of tariff."""
    a_year_before = among.filter(
        supply__point=bill.supply.point_id,
        reversed_date=None,
        first_date__lte=bill.last_date - YEAR,
        last_date__gte=bill.first_date - YEAR,
        last_date__lt=bill.first_date,
    )
    earlier = a_year_before.last()
    if earlier is None:
        return None
    before, now = printed.result_of(earlier), printed.result_of(bill)
    weights = [Decimal(weight) for weight in bill.case.get("weights", ())]
    return Comparison(
        earlier=earlier,
        difference=now.gross - before.gross,
        change=change.split(before, now, weights=weights),
    )
