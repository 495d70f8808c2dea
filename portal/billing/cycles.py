"""Bills beyond the yearly one, which a customer may ask for and the terms may charge for."""

from datetime import date
from typing import Any

from django.db import transaction

from portal.contracts import signing
from portal.contracts.models import BillingCut, Supply
from portal.ledger import adjusting, instalments
from portal.rules import deadlines
from portal.rules.messages import Refusal
from portal.rules.periods import DAY, Period
from portal.tariffs.fees import fee_on
from portal.tariffs.models import Fee, VatRate


def change_date(supply: Supply, *, today: date) -> date:
    """The first day of another cycle, if it is asked for today."""
    agreement = supply.contract.agreement_on(today)
    chosen = supply.cycle_cut_before(today + DAY)
    if chosen and supply.cycle_months != Supply.Cycle.YEARLY:
        started_date = chosen.last_date + DAY
        return deadlines.cycle_end(agreement, started_date=started_date, received_date=today) + DAY
    return deadlines.cycle_start(agreement, received_date=max(today, supply.first_date))


@transaction.atomic
def change(supply: Supply, months: int, *, today: date) -> date:
    """An interim bill closes the old cycle. Returns the new one's first day."""
    supply = _locked(supply)
    first_date = change_date(supply, today=today)
    planned = supply.cuts.filter(last_date__gte=today, next_cycle_months__isnull=False)
    if months == supply.cycle_months and not planned.exists():
        raise Refusal("This is your billing cycle already.")
    had_dropped_instalments = planned.filter(next_cycle_months=Supply.Cycle.MONTHLY).exists()
    planned.delete()
    if months == supply.cycle_months:
        first_date = today
        supply.reopen_period()
    else:
        _cut(supply, first_date - DAY, next_cycle_months=months, today=today)
    if had_dropped_instalments and months != Supply.Cycle.MONTHLY:
        adjusting.resume(supply, today=today)
    return first_date


@transaction.atomic
def order_interim_bill(supply: Supply, last_date: date, *, today: date) -> None:
    supply = _locked(supply)
    period = supply.open_period
    if period is None or not period.first <= last_date < period.last:
        raise Refusal("Choose a day after your last bill, and before your next regular one.")
    _cut(supply, last_date, today=today)


def fee_of(supply: Supply, period: Period) -> Fee | None:
    """The yearly bill and the final bill are free (§40b(1) EnWG)."""
    if not _is_extra(supply, period):
        return None
    fee = fee_on(supply.contract.tariff_on(period.last), Fee.Kind.EXTRA_BILL, period.last)
    return fee if fee and fee.cost == Fee.Cost.FLAT else None


def fees_for(supply: Supply, period: Period) -> list[dict[str, Any]]:
    """For the calculator's case."""
    if (fee := fee_of(supply, period)) is None:
        return []
    net = fee.net(vat_percent=VatRate.percent_on(period.last))
    return [
        {"name": str(fee), "date": str(period.last), "net": f"{net:f}", "taxable": fee.is_taxable}
    ]


def _is_extra(supply: Supply, period: Period) -> bool:
    if period.last == supply.last_date:
        return False
    cuts = [cut for cut in supply.cuts.all() if cut.last_date <= period.last]
    if not cuts:
        return False
    chosen = supply.cycle_cut_before(period.first)
    is_short_cycle = chosen is not None and chosen.next_cycle_months != Supply.Cycle.YEARLY
    if not is_short_cycle and cuts[-1].last_date != period.last:
        return False
    # Extra bills take nothing from the free one: the first to reach a billing year's end is that.
    tariff = supply.contract.tariff_on(period.last)
    year = tariff.billing_period(supply.first_date)
    while year.last < period.first:
        year = tariff.billing_period(year.last + DAY)
    return year.last not in period


def _locked(supply: Supply) -> Supply:
    signing.lock(supply.contract_id)
    return Supply.objects.select_related("contract").get(pk=supply.pk)


def _cut(
    supply: Supply, last_date: date, *, today: date, next_cycle_months: int | None = None
) -> None:
    if last_date >= (supply.last_date or date.max):
        raise Refusal("Supply ends on {day}, with a final bill.", day=supply.last_date)
    cycle = {"next_cycle_months": next_cycle_months} if next_cycle_months else {}
    BillingCut.objects.update_or_create(supply=supply, last_date=last_date, defaults=cycle)
    supply.reopen_period()
    if next_cycle_months == Supply.Cycle.MONTHLY:
        instalments.drop(supply, due_after=last_date, today=today)
