"""The bill that a supply is heading for. It is worked out when something changes, and stored."""

from collections.abc import Iterable, Iterator, Sequence
from contextlib import contextmanager
from contextvars import ContextVar
from dataclasses import dataclass
from datetime import date, datetime, timedelta
from decimal import Decimal
from fractions import Fraction
from typing import Any

from django.db import transaction
from django.db.models import Exists, F, Max, OuterRef, QuerySet, Subquery, Sum
from django.utils import timezone

from portal.base import jobs
from portal.base.prepared import prepared
from portal.billing import drafting
from portal.billing.models import Forecast
from portal.contracts import signing
from portal.contracts.models import PriceBinding, Supply
from portal.ledger import items
from portal.ledger.models import Item
from portal.rules import money
from portal.rules.messages import Refusal
from portal.supplier.models import Supplier
from portal.tariffs.catalog import Catalog
from portal.tariffs.models import ChargeRate, VatRate

# Catches the rare changes that do not announce themselves, such as a corrected meter type.
LONGEST_AGE = timedelta(weeks=2)

_can_wait: ContextVar[bool] = ContextVar("can_wait", default=False)


@dataclass(frozen=True, kw_only=True)
class Outlook:
    """A stored forecast against the instalments as they stand now."""

    forecast: Forecast
    paid: Decimal
    planned: Decimal
    instalment: Decimal | None  # that would bring the balance to zero, if another one would

    @property
    def balance(self) -> Decimal:
        return self.forecast.gross - self.paid - self.planned

    @property
    def refund(self) -> Decimal:
        return -self.balance


def outlooks(supplies: Iterable[Supply], *, today: date, state: str) -> dict[int, Outlook]:
    """By supply, in one query if the supplies were selected with their `forecast`."""
    by_id = {supply.pk: supply for supply in supplies}
    forecasts = [
        forecast
        for supply in by_id.values()
        if (forecast := getattr(supply, "forecast", None)) and forecast.period == supply.open_period
    ]
    if not forecasts:
        return {}
    demands: list[Any] = _instalments(list(by_id))
    found = {}
    for forecast in forecasts:
        own = [item for item in demands if item.supply_id == forecast.supply_id]
        not_before = by_id[forecast.supply_id].contract.due_date(today=today, state=state)
        paid = sum((item.received or money.ZERO for item in own), money.ZERO)
        planned = sum((item.open_amount for item in own), money.ZERO)
        free = [
            item for item in own if item.due_date >= not_before and item.uncovered == item.amount
        ]
        found[forecast.supply_id] = Outlook(
            forecast=forecast,
            paid=paid,
            planned=planned,
            instalment=_spread(forecast.gross - paid - planned, free),
        )
    return found


@prepared
def _instalments(supply_ids: list[int]) -> QuerySet[Item]:
    """Those that no bill has deducted yet, each with what has been `received` for it."""
    receipts = items.standing_settlements().filter(claim=OuterRef("pk")).order_by().values("claim")
    return Item.objects.filter(plan__supply__in=supply_ids, deducted_by=None).annotate(
        supply_id=F("plan__supply"),
        received=Subquery(receipts.annotate(total=Sum("amount")).values("total")),
    )


def even_instalment(supply: Supply, *, today: date) -> Decimal | None:
    outlook = outlooks([supply], today=today, state=Supplier.get().state).get(supply.pk)
    return outlook.instalment if outlook else None


def _spread(balance: Decimal, free: Sequence[Item]) -> Decimal | None:
    if not free:
        return None
    needed = balance + sum(item.amount for item in free)
    amount = money.euros_up(max(Fraction(needed) / len(free), Fraction(1)))
    return None if all(item.amount == amount for item in free) else amount


def outdate(supply: Supply) -> None:
    """Call it after whatever changes what a supply will cost."""
    Forecast.objects.filter(supply=supply).delete()
    if jobs.has_workers() or not _can_wait.get():
        jobs.soon(make, supply.pk)


@contextmanager
def unhurried() -> Iterator[None]:
    """Without workers, leaves new forecasts to the daily job, or an import would wait for each."""
    token = _can_wait.set(True)
    try:
        yield
    finally:
        _can_wait.reset(token)


@jobs.task
def make(supply_id: int) -> None:
    if not Forecast.objects.filter(supply=supply_id).exists():
        renew(Supply.objects.get(pk=supply_id), catalog=Catalog(), now=timezone.now())


@transaction.atomic
def renew(supply: Supply, *, catalog: Catalog, now: datetime) -> Forecast | None:
    """There is none while the calculator lacks something, such as an opening reading."""
    supply = signing.locked_supply(supply)
    Forecast.objects.filter(supply=supply).delete()
    if (period := supply.open_period) is None:
        return None
    try:
        draft = drafting.draft(supply, period, catalog=catalog, is_preview=True)
    except Refusal:
        return None
    return Forecast.objects.create(
        supply=supply,
        first_date=period.first,
        last_date=period.last,
        kwh=int(money.rounded(draft.result.kwh)),
        gross=draft.result.gross,
        is_carried_forward=draft.metered.pricing.is_carried_forward,
        made_at=now,
    )


def outdated(now: datetime) -> QuerySet[Supply]:
    """Those whose period or prices have changed since their forecast, and those without one."""
    changes = (
        rates.history.filter(history_date__lte=now).aggregate(last=Max("history_date"))["last"]
        for rates in (ChargeRate, VatRate)
    )
    new_prices = PriceBinding.history.filter(
        contract=OuterRef("supply__contract"), history_date__gt=OuterRef("made_at")
    )
    current = Forecast.objects.filter(
        ~Exists(new_prices),
        supply=OuterRef("pk"),
        first_date=OuterRef("period_first_date"),
        last_date=OuterRef("period_last_date"),
        made_at__gte=max([now - LONGEST_AGE, *filter(None, changes)]),
    )
    begun = Supply.objects.filter(first_date__lte=timezone.localdate(now))
    return begun.filter(~Exists(current), period_last_date__isnull=False)
