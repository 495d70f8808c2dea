"""Works out a bill without writing anything."""

from dataclasses import dataclass, replace
from decimal import Decimal
from fractions import Fraction
from typing import Any

from django.utils import translation

from portal.billing import cycles
from portal.billing.models import Bill
from portal.contracts import cases
from portal.contracts.models import Supply
from portal.ledger import instalments
from portal.rules import bill as calculator
from portal.rules.periods import DAY, Period
from portal.tariffs.catalog import Catalog


@dataclass(frozen=True, kw_only=True)
class Draft:
    supply: Supply
    previous: Bill | None
    metered: cases.Metered
    case: dict[str, Any]
    result: calculator.Bill

    @property
    def period(self) -> Period:
        return self.result.period

    @property
    def is_final(self) -> bool:
        return self.period.last == self.supply.last_date

    @property
    def is_by_quarter_hours(self) -> bool:
        return "intervals" in self.case

    @property
    def weights(self) -> list[Decimal] | None:
        return [Decimal(weight) for weight in self.case.get("weights", ())] or None

    @property
    def yearly_kwh(self) -> Fraction:
        return calculator.yearly_kwh(self.result.kwh, self.period, self.weights)


def draft(supply: Supply, period: Period, *, catalog: Catalog, is_preview: bool = False) -> Draft:
    """Refuses, with the cause, a period that cannot be billed. A preview fills what is missing."""
    previous = Bill.objects.standing_of(supply).filter(last_date__lt=period.first).last()
    since = (previous.first_date if previous else period.first) - DAY
    with translation.override(supply.contract.customer.language):
        metered = cases.metered(
            supply, period, since=since, catalog=catalog, carry_forward=is_preview
        )
        fees = [] if is_preview else cycles.fees_for(supply, period)
    receipts = instalments.receipts(instalments.of_period(supply, period))
    paid = [{"date": str(row.date), "gross": f"{row.amount:f}"} for row in receipts]
    case = metered.case | {"fees": [*metered.case.get("fees", ()), *fees], "paid": paid}
    result = calculator.calculate(case)
    return Draft(
        supply=supply,
        previous=previous,
        metered=metered,
        case=case,
        result=replace(result, estimated=True) if metered.is_completed else result,
    )
