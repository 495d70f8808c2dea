"""Compare a forecast with the instalments, to tell the balance that the next bill will have."""

from collections.abc import Iterable, Sequence
from dataclasses import dataclass
from datetime import date
from decimal import Decimal
from fractions import Fraction
from typing import Any

from django.db.models import F, OuterRef, QuerySet, Subquery, Sum

from portal.billing.models import Forecast
from portal.contracts.models import Supply
from portal.ledger import items
from portal.ledger.models import Item
from portal.rules import money
from portal.supplier.models import Supplier


@dataclass(frozen=True, kw_only=True)
class Outlook:
    """A stored forecast, compared with the instalments paid and planned."""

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


def of(supplies: Iterable[Supply], *, today: date, state: str) -> dict[int, Outlook]:
    """Return the outlooks by supply ID, for the supplies that have a current forecast.

    It takes one query if the supplies were selected with their `forecast`.
    """
    by_id = {supply.pk: supply for supply in supplies}
    forecasts = [
        forecast
        for supply in by_id.values()
        if (forecast := getattr(supply, "forecast", None)) and forecast.period == supply.open_period
    ]
    if not forecasts:
        return {}
    demands: list[Any] = list(_instalments(list(by_id)))
    found = {}
    for forecast in forecasts:
        own = [item for item in demands if item.supply_id == forecast.supply_id]
        not_before = by_id[forecast.supply_id].contract.due_date(today=today, state=state)
        paid = sum((item.received or money.ZERO for item in own), money.ZERO)
        planned = sum((item.open_amount for item in own), money.ZERO)
        free = [item for item in own if item.can_be_replanned(not_before=not_before)]
        found[forecast.supply_id] = Outlook(
            forecast=forecast,
            paid=paid,
            planned=planned,
            instalment=_spread(forecast.gross - paid - planned, free),
        )
    return found


def _instalments(supply_ids: list[int]) -> QuerySet[Item]:
    """Return the instalments that no bill has deducted, each with what was `received` for it."""
    receipts = (
        items.unreversed_settlements().filter(claim=OuterRef("pk")).order_by().values("claim")
    )
    return Item.objects.filter(plan__supply__in=supply_ids, deducted_by=None).annotate(
        supply_id=F("plan__supply"),
        received=Subquery(receipts.annotate(total=Sum("amount")).values("total")),
    )


def even_instalment(supply: Supply, *, today: date) -> Decimal | None:
    """Return the instalment that would bring the next bill's balance to zero, if it differs."""
    outlook = of([supply], today=today, state=Supplier.get().state).get(supply.pk)
    return outlook.instalment if outlook else None


def _spread(balance: Decimal, free: Sequence[Item]) -> Decimal | None:
    if not free:
        return None
    needed = balance + sum(item.amount for item in free)
    amount = money.euros_up(max(Fraction(needed) / len(free), Fraction(1)))
    return None if all(item.amount == amount for item in free) else amount
