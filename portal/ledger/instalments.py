"""Plan instalments, and find what has been paid on them."""

from collections.abc import Iterator
from dataclasses import dataclass
from datetime import date
from decimal import Decimal
from fractions import Fraction

from dateutil.relativedelta import relativedelta
from django.db import transaction
from django.db.models import QuerySet

from portal.contracts import locking
from portal.contracts.models import Supply
from portal.customers.models import Mandate
from portal.ledger import items, notices, payments
from portal.ledger.models import InstalmentPlan, Item, Settlement
from portal.rules import money
from portal.rules.periods import Period
from portal.tariffs.models import VatRate
from portal.tariffs.quotes import Quote


@dataclass(frozen=True, kw_only=True)
class Schedule:
    """The amount and due dates of an instalment plan, as a letter shows them."""

    amount: Decimal
    net: Decimal
    vat: Decimal
    vat_percent: Decimal
    dates: list[date]


@transaction.atomic(savepoint=False)
def plan(
    supply: Supply,
    amount: Decimal,
    *,
    not_before: date | None = None,
    is_agreed: bool | None = None,
    dates_in_year: int | None = None,
    today: date,
    vat_rates: list[VatRate] | None = None,
) -> Schedule | None:
    """Set the open period's instalments from `not_before` on, or from the earliest lawful day.

    Earlier and paid ones stay, and so do a prepayment and those whose debit is under way. What is
    not said of the plan is taken from the period's last one. The caller tells the customer the
    schedule in time (see `Contract.due_date`), which pre-notifies its debits.
    """
    locking.lock_contract(supply.contract_id)
    period = supply.open_period
    if period is None:
        return None
    not_before, kept, waived = not_before or supply.contract.due_date(today=today), [], 0
    earlier = list(of_period(supply, period).filter(plan__period_first_date=period.first))
    for item in earlier:
        if item.can_be_replanned(not_before=not_before):
            items.cancel(item, day=today)
        elif not (item.open_amount or _received(item)):
            continue
        elif item.waives is None:
            kept.append(item.due_date)
        else:
            waived += item.waives
    if supply.cycle_months == Supply.Cycle.MONTHLY or not amount:
        return None
    last = (present(supply) if earlier else None) or InstalmentPlan()
    row = supply.plans.create(
        period_first_date=period.first,
        amount=amount,
        issue_date=today,
        is_agreed=last.is_agreed if is_agreed is None else is_agreed,
        dates_in_year=dates_in_year or last.dates_in_year,
    )
    dates = list(_dates(supply, period, not_before=not_before, kept=kept, count=row.dates_in_year))
    dates = dates[: max(len(dates) - waived, 0)]
    mandate = notices.mandate_served(supply.contract)
    Item.objects.bulk_create(_instalment(row, day, mandate) for day in dates)
    return _schedule(amount, dates, today=today, vat_rates=vat_rates)


def plan_year(
    supply: Supply,
    year: Quote,
    *,
    not_before: date,
    today: date,
    vat_rates: list[VatRate] | None = None,
) -> Schedule | None:
    """Plan the period that a bill has opened. A whole year is covered, however late the bill."""
    period, count = supply.open_period, None
    if period and period == Period.year_from(period.first):
        left = len(list(_dates(supply, period, not_before=not_before, kept=[])))
        count = left if 0 < left < year.instalments_per_year else None
    amount = _share(year, count)
    return plan(
        supply, amount, not_before=not_before, dates_in_year=count, today=today, vat_rates=vat_rates
    )


def advised(supply: Supply, year: Quote) -> Decimal:
    """Return the instalment that covers this year's cost on the open period's due dates."""
    row = present(supply)
    return _share(year, row.dates_in_year if row else None)


def remaining(row: InstalmentPlan, *, today: date) -> Schedule:
    """Return the instalments of this plan's amount that are still to come."""
    coming = Item.objects.filter(
        plan__supply=row.supply_id,
        plan__period_first_date=row.period_first_date,
        open_amount=row.amount,
        waives=None,
        due_date__gt=today,
    )
    # The debit is later than the due date where a new mandate had to be announced first.
    dates = [max(item.due_date, item.debit_date or item.due_date) for item in coming]
    return _schedule(row.amount, dates, today=today)


def _share(year: Quote, count: int | None) -> Decimal:
    return money.euros_up(Fraction(year.bill.gross) / count) if count else year.instalment


def _schedule(
    amount: Decimal, dates: list[date], *, today: date, vat_rates: list[VatRate] | None = None
) -> Schedule:
    percent = VatRate.percent_on(dates[0] if dates else today, among=vat_rates)
    net = money.net_of(amount, percent)
    return Schedule(amount=amount, net=net, vat=amount - net, vat_percent=percent, dates=dates)


def present(supply: Supply) -> InstalmentPlan | None:
    """Return the plan in force in the open period, if there is one."""
    return supply.plans.filter(period_first_date=supply.period_first_date, amount__gt=0).last()


def drop(supply: Supply, *, due_after: date, today: date) -> None:
    """Cancel what is open of the instalments that are due after this day."""
    for item in Item.objects.filter(plan__supply=supply, deducted_by=None, due_date__gt=due_after):
        items.cancel(item, day=today)


def give_back(supply: Supply, *, today: date) -> None:
    """Turn what was paid on instalments into a credit, as no bill will deduct it."""
    for receipt in receipts(Item.objects.filter(plan__supply=supply, deducted_by=None)):
        items.undo(receipt, day=today)
    drop(supply, due_after=date.min, today=today)
    payments.settle_due(supply.contract_id, day=today)


def of_period(supply: Supply, period: Period) -> QuerySet[Item]:
    """Return the instalments that the bill for this period has to account for."""
    return Item.objects.filter(
        plan__supply=supply, plan__period_first_date__lte=period.last, deducted_by=None
    )


def receipts(instalments: QuerySet[Item]) -> QuerySet[Settlement]:
    """Return the payments on these instalments that have not been reversed."""
    return items.unreversed_settlements().filter(claim__in=instalments)


def _received(item: Item) -> bool:
    return receipts(Item.objects.filter(pk=item.pk)).exists()


def _dates(
    supply: Supply, period: Period, *, not_before: date, kept: list[date], count: int | None = None
) -> Iterator[date]:
    """Yield the due dates that, with those kept, make up `count` or the terms' number."""
    terms = supply.contract.terms_on(period.first)
    step = relativedelta(months=terms.instalment_interval_months)
    earliest = max(not_before, period.first, *((day + step).replace(day=1) for day in kept))
    day = earliest.replace(day=supply.contract.instalment_day)
    if day < earliest:
        day += relativedelta(months=1)
    for _ in range((count or terms.instalments_per_year) - len(kept)):
        if day > period.last:
            return
        yield day
        day += step


def _instalment(row: InstalmentPlan, due_date: date, mandate: Mandate | None) -> Item:
    return Item(
        contract_id=row.supply.contract_id,
        kind=Item.Kind.INSTALMENT,
        due_date=due_date,
        amount=row.amount,
        open_amount=row.amount,
        plan=row,
        mandate=mandate,
        debit_amount=row.amount,
        debit_date=due_date,
    )
