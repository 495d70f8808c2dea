"""Decide whether a bill may go out without a person looking at it."""

from collections.abc import Iterator
from datetime import date
from fractions import Fraction

from portal.billing.drafting import Draft
from portal.contracts.models import Supply
from portal.metering import quarter_hours, readings
from portal.metering.models import Reading
from portal.rules import deadlines, money
from portal.rules.messages import Message
from portal.rules.periods import DAY, Period
from portal.supplier.models import Supplier

# A smaller rise holds no bill, even if it is a doubling: a guest or a cold week explains it.
NOTABLE_KWH = 300


def bill_by(supply: Supply, period: Period) -> date:
    """Return the legal deadline for this period's bill."""
    return deadlines.bill_by(period.last, monthly=supply.cycle_months == Supply.Cycle.MONTHLY)


def waits_for_reading(supply: Supply, period: Period, *, today: date, state: str) -> bool:
    """Return whether the bill should still wait for a reading or for quarter hours.

    §40a(2) EnWG allows an estimate only once the customer has had time to report.
    """
    if supply.is_by_quarter_hours(period.first):
        last_day = Period(period.last, period.last)
        return today <= deadlines.quarter_hours_expected_by(period.last) and any(
            quarter_hours.gaps(supply.point, last_day)
        )
    request = supply.reading_requests.filter(for_date=period.last).first()
    asked_date = min(request.asked_date, period.last) if request else period.last
    patience = deadlines.estimate_from(
        supply.contract.agreement_on(period.last, state=state),
        asked_date=request.asked_date if request else period.last,
        by_post=supply.contract.customer.gets_paper,
    )
    monthly = supply.cycle_months == Supply.Cycle.MONTHLY
    if today >= min(patience, deadlines.estimate_by(period.last, monthly=monthly)):
        return False
    return not readings.measured_at(supply.point).filter(date__gte=asked_date).exists()


def reasons_to_hold(draft: Draft, supplier: Supplier) -> Iterator[Message]:
    """Yield each reason why a person should look at this bill before it goes out."""
    point, result = draft.supply.point, draft.result
    if not point.malo_id:
        yield Message("The supply point has no market location ID, which the bill must show.")
    queried = Reading.objects.filter(meter__point=point, status=Reading.Status.QUERIED)
    if result.estimated and queried.exists():
        yield Message("The bill would be estimated while a reading is still being checked.")
    if result.estimated and draft.supply.is_by_quarter_hours(draft.period.last + DAY):
        yield Message(
            "Quarter hours follow, so no later bill would put this estimate right. "
            "Ask the meter operator for the reading of {day}.",
            day=draft.period.last,
        )
    if abs(result.balance) >= supplier.hold_balance:
        yield Message("The balance is {amount} €.", amount=result.balance)
    # Bills for a quarter of a year or more have kept the expected consumption up to date.
    usual, now = Fraction(draft.supply.expected_total_kwh), draft.yearly_kwh
    has_grown = now * 100 >= usual * (100 + supplier.hold_growth_percent)
    if now and has_grown and Fraction(result.kwh) * (1 - usual / now) > NOTABLE_KWH:
        yield Message(
            "Consumption has grown from {usual} to {now} kWh a year.",
            usual=money.rounded(usual),
            now=money.rounded(now),
        )
