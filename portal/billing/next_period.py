"""Start the period after a bill: update the expected consumption, and plan the instalments."""

from collections import defaultdict
from datetime import date
from decimal import Decimal

from portal.billing.drafting import Draft
from portal.contracts import cases, load_curves
from portal.contracts.models import Supply
from portal.ledger import instalments
from portal.rules import bill as calculator
from portal.rules import money
from portal.rules.load import days
from portal.rules.periods import DAY
from portal.rules.registers import RegisterRole
from portal.tariffs import timing
from portal.tariffs.catalog import Catalog


def begin(
    draft: Draft, *, catalog: Catalog, due_date: date, today: date
) -> instalments.Schedule | None:
    """Open the period after this bill, and return its instalments if it has any."""
    supply, first = draft.supply, draft.period.last + DAY
    (_learn_from_quarter_hours if draft.is_by_quarter_hours else _learn_consumption)(draft)
    if _turns_monthly(supply, first):
        supply.cycle_months = Supply.Cycle.MONTHLY
    supply.open_period_from(first)
    supply.save()
    if draft.is_final:
        return None
    year = cases.coming_year(supply, first=first, catalog=catalog)
    told = instalments.present(supply)  # only a corrected bill finds one
    if told is None:
        return instalments.plan_year(
            supply, year, not_before=due_date, today=today, vat_rates=catalog.vat_rates
        )
    amount = instalments.advised(supply, year)
    if told.is_agreed or amount == told.amount:
        return instalments.remaining(told, today=today)
    return instalments.plan(supply, amount, not_before=due_date, today=today)


def _turns_monthly(supply: Supply, first: date) -> bool:
    """Return whether the terms now switch the supply to monthly bills.

    Some do so for a smart meter, unless the customer chose a cycle.
    """
    return (
        supply.is_by_quarter_hours(first)
        and supply.contract.terms_on(first).monthly_bills_with_smart_meter
        and supply.cycle_cut_before(first) is None
    )


def _learn_from_quarter_hours(draft: Draft) -> None:
    """Update the expected consumption from the last twelve months' quarter hours.

    The bill itself may cover only one month.
    """
    supply = draft.supply
    total = load_curves.yearly_kwh(load_curves.year_until(supply, draft.period.last), draft.weights)
    if total is None:
        return
    low = 0
    if (rates := draft.case["schedules"].get(timing.RATES)) and draft.result.kwh:
        schedule = calculator.parse_schedule(rates)
        bands = (band for day in draft.period for band in days.bands(day, schedule))
        pairs = zip(draft.case["intervals"]["kwh"], bands, strict=True)
        low_kwh = sum(Decimal(kwh) for kwh, band in pairs if band == RegisterRole.NT)
        low = int(money.rounded(total * low_kwh / draft.result.kwh))
    supply.expected_kwh, supply.expected_kwh_nt = int(total) - low, low


def _learn_consumption(draft: Draft) -> None:
    if calculator.year_share(draft.period, draft.weights) < load_curves.TELLING_SHARE:
        return
    by_register: dict[str, Decimal] = defaultdict(Decimal)
    for usage in draft.result.usage:
        by_register[usage.register] += usage.kwh
    total = int(money.rounded(draft.yearly_kwh))
    two_rate = by_register[RegisterRole.HT] + by_register[RegisterRole.NT]
    low = int(money.rounded(total * by_register[RegisterRole.NT] / two_rate)) if two_rate else 0
    draft.supply.expected_kwh, draft.supply.expected_kwh_nt = total - low, low
