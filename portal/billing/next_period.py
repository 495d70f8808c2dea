"""Start the period after a bill: update the expected consumption, and plan the instalments."""

from collections import defaultdict
from datetime import date
from decimal import Decimal
from fractions import Fraction

from portal.billing import forecasts
from portal.billing.drafting import Draft
from portal.billing.models import Bill
from portal.contracts import cases, load_curves, succession
from portal.contracts.models import Supply
from portal.ledger import adjusting, instalments
from portal.rules import bill as calculator
from portal.rules import money
from portal.rules.load import days
from portal.rules.periods import DAY
from portal.rules.registers import RegisterRole
from portal.tariffs import timing
from portal.tariffs.catalog import Catalog

NOTICEABLE = Fraction(5, 100)  # a smaller change of consumption leaves announced instalments alone

Expected = tuple[int, int]  # kWh a year, at the single or high rate and at the low rate


def begin(
    draft: Draft, *, catalog: Catalog, due_date: date, today: date
) -> instalments.Schedule | None:
    """Open the period after this bill, and return its instalments if it has any."""
    supply, first = draft.supply, draft.period.last + DAY
    learned = (_by_quarter_hours if draft.is_by_quarter_hours else _by_readings)(draft)
    is_noticeable = learned is not None and _expect(supply, learned)
    if _turns_monthly(supply, first):
        supply.cycle_months = Supply.Cycle.MONTHLY
    supply.open_period_from(first)
    supply.save()
    if learned and supply.last_date:
        _pass_on(supply, learned, catalog=catalog, today=today)
    if draft.is_final:
        return None
    year = cases.coming_year(supply, first=first, catalog=catalog)
    told = instalments.present(supply)  # only a corrected bill finds one
    if told is None:
        return instalments.plan_year(
            supply, year, not_before=due_date, today=today, vat_rates=catalog.vat_rates
        )
    amount = instalments.advised(supply, year)
    if told.is_agreed or not is_noticeable or amount == told.amount:
        return instalments.remaining(told, today=today)
    return instalments.plan(supply, amount, not_before=due_date, today=today)


def _expect(supply: Supply, expected: Expected) -> bool:
    """Set the expected consumption, and return whether that changes it noticeably."""
    before = supply.expected_kwh, supply.expected_kwh_nt
    supply.expected_kwh, supply.expected_kwh_nt = expected
    change = sum(abs(new - old) for new, old in zip(expected, before, strict=True))
    return change > NOTICEABLE * sum(before)


def _pass_on(supply: Supply, expected: Expected, *, catalog: Catalog, today: date) -> None:
    """Give the consumption to the contracts that follow at this meter, until one has a bill."""
    later = Supply.objects.in_full().filter(pk__in=succession.at_meter(supply), pk__gt=supply.pk)
    for follower in later.order_by("pk"):
        if Bill.objects.unreversed_of(follower).exists():
            return
        is_noticeable = _expect(follower, expected)
        follower.save(update_fields=["expected_kwh", "expected_kwh_nt"])
        if is_noticeable:
            adjusting.follow_consumption(follower, catalog=catalog, today=today)
        forecasts.outdate(follower)


def _turns_monthly(supply: Supply, first: date) -> bool:
    """Return whether the terms now switch the supply to monthly bills.

    Some do so for a smart meter, unless the customer chose a cycle.
    """
    return (
        supply.is_by_quarter_hours(first)
        and supply.contract.terms_on(first).monthly_bills_with_smart_meter
        and supply.cycle_cut_before(first) is None
    )


def _by_quarter_hours(draft: Draft) -> Expected | None:
    """Return the expected consumption from the last twelve months' quarter hours.

    The bill itself may cover only one month.
    """
    supply = draft.supply
    total = load_curves.yearly_kwh(load_curves.year_until(supply, draft.period.last), draft.weights)
    if total is None:
        return None
    low = 0
    if (rates := draft.case["schedules"].get(timing.RATES)) and draft.result.kwh:
        schedule = calculator.parse_schedule(rates)
        bands = (band for day in draft.period for band in days.bands(day, schedule))
        pairs = zip(draft.case["intervals"]["kwh"], bands, strict=True)
        low_kwh = sum(Decimal(kwh) for kwh, band in pairs if band == RegisterRole.NT)
        low = int(money.rounded(total * low_kwh / draft.result.kwh))
    return int(total) - low, low


def _by_readings(draft: Draft) -> Expected | None:
    """Return the expected consumption by this bill, unless its period is too short to tell."""
    if calculator.year_share(draft.period, draft.weights) < load_curves.TELLING_SHARE:
        return None
    by_register: dict[str, Decimal] = defaultdict(Decimal)
    for usage in draft.result.usage:
        by_register[usage.register] += usage.kwh
    total = int(money.rounded(draft.yearly_kwh))
    two_rate = by_register[RegisterRole.HT] + by_register[RegisterRole.NT]
    low = int(money.rounded(total * by_register[RegisterRole.NT] / two_rate)) if two_rate else 0
    return total - low, low
