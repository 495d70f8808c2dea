"""Change billing cycles and order interim bills. The terms may charge for extra bills."""

from datetime import date

from django.db import transaction
from django.db.models import QuerySet

from portal.contracts import cases, locking, succession
from portal.contracts.models import BillingCut, Supply
from portal.ledger import adjusting, instalments
from portal.rules import deadlines
from portal.rules.bill.schema import FeeData
from portal.rules.messages import Refusal
from portal.rules.periods import DAY, Period
from portal.tariffs.catalog import Catalog
from portal.tariffs.fees import fee_on
from portal.tariffs.models import Fee, VatRate


def change_date(supply: Supply, *, today: date) -> date:
    """Return the first day of a new billing cycle, if it is asked for today."""
    agreement = supply.contract.agreement_on(today)
    chosen = supply.cycle_cut_before(today + DAY)
    if chosen and supply.cycle_months != Supply.Cycle.YEARLY:
        started_date = chosen.last_date + DAY
        return deadlines.cycle_end(agreement, started_date=started_date, received_date=today) + DAY
    return deadlines.cycle_start(agreement, received_date=max(today, supply.first_date))


@transaction.atomic
def change(supply: Supply, months: int, *, today: date) -> date:
    """Change the cycle, also of the supplies that follow. Return the new one's first day.

    An interim bill closes the old cycle.
    """
    supply = _locked(supply)
    first_date, followers = change_date(supply, today=today), succession.followers(supply)
    planned = _chosen(supply).filter(last_date__gte=max(today, supply.first_date))
    if months == supply.cycle_months and not planned.exists():
        raise Refusal("This is your billing cycle already.")
    had_dropped_instalments = planned.filter(next_cycle_months=Supply.Cycle.MONTHLY).exists()
    planned.delete()
    if months == supply.cycle_months:
        first_date = today
        supply.reopen_period()
    else:
        _require_supplied_after(first_date - DAY, [supply, *followers])
        _cut(supply, first_date - DAY, next_cycle_months=months, today=today)
    if had_dropped_instalments and months != Supply.Cycle.MONTHLY:
        adjusting.resume(supply, today=today)
    for follower in followers:
        _follow(supply, follower, today=today)
    return first_date


def pass_on(old: Supply, new: Supply, *, today: date) -> None:
    """Give a supply the cycle of the one that it carries on, and any change still to come."""
    _chosen(new).filter(last_date__gte=today).delete()
    in_force = old.cycle_cut_before(new.period_first_date)
    for cut in _chosen(old):
        if cut == in_force or cut.last_date >= new.period_first_date:
            months = {"next_cycle_months": cut.next_cycle_months}
            new.cuts.update_or_create(last_date=cut.last_date, defaults=months)
    if new.pk > old.pk and new.period_first_date == new.first_date:
        # Monthly bills that the terms set for a smart meter were not the customer's choice.
        kept = Supply.Cycle.YEARLY if _is_monthly_by_terms(old) else old.cycle_months
        new.cycle_months = Supply.Cycle.MONTHLY if _is_monthly_by_terms(new) else kept
    new.reopen_period()


@transaction.atomic
def order_interim_bill(supply: Supply, last_date: date, *, today: date) -> None:
    """End the open period early, so that a bill up to `last_date` becomes due."""
    supply = _locked(supply)
    period = supply.open_period
    if period is None or not period.first <= last_date < period.last:
        raise Refusal("Choose a day after your last bill, and before your next regular one.")
    _cut(supply, last_date, today=today)


def fee_of(supply: Supply, period: Period) -> Fee | None:
    """Return the flat fee for this period's bill, or None if it is free.

    The yearly bill and the final bill are always free (§40b(1) EnWG).
    """
    if not _is_extra(supply, period):
        return None
    fee = fee_on(supply.contract.tariff_on(period.last), Fee.Kind.EXTRA_BILL, period.last)
    return fee if fee and fee.cost == Fee.Cost.FLAT else None


def fees_for(supply: Supply, period: Period) -> list[FeeData]:
    """Return the fee for an extra bill, if there is one, as the calculator's case lists it."""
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
    locking.lock_contract(supply.contract_id)
    return Supply.objects.select_related("contract").get(pk=supply.pk)


def _chosen(supply: Supply) -> QuerySet[BillingCut]:
    return supply.cuts.filter(next_cycle_months__isnull=False)


def _is_monthly_by_terms(supply: Supply) -> bool:
    terms = supply.contract.terms_on(supply.first_date)
    return terms.monthly_bills_with_smart_meter and supply.has_smart_meter(supply.first_date)


def _require_supplied_after(day: date, supplies: list[Supply]) -> None:
    real = [each for each in supplies if not succession.is_empty(each)] or supplies[:1]
    last_date = max(each.days.last for each in real)
    if day >= last_date:
        raise Refusal("Supply ends on {day}, with a final bill.", day=last_date)


def _follow(supply: Supply, follower: Supply, *, today: date) -> None:
    """Pass a changed cycle on to a supply that may have instalments already."""
    before = follower.cycle_months, follower.period_last_date
    pass_on(supply, follower, today=today)
    period = follower.open_period
    if period is None or before == (follower.cycle_months, period.last):
        return
    if follower.cycle_months == Supply.Cycle.MONTHLY:
        instalments.drop(follower, due_after=date.min, today=today)
        return
    if not instalments.present(follower):
        year = cases.coming_year(follower, first=period.first, catalog=Catalog())
        instalments.plan(follower, year.instalment, today=today)
    adjusting.resume(follower, today=today)


def _cut(
    supply: Supply, last_date: date, *, today: date, next_cycle_months: int | None = None
) -> None:
    cycle = {"next_cycle_months": next_cycle_months} if next_cycle_months else {}
    BillingCut.objects.update_or_create(supply=supply, last_date=last_date, defaults=cycle)
    supply.reopen_period()
    if next_cycle_months == Supply.Cycle.MONTHLY:
        instalments.drop(supply, due_after=last_date, today=today)
