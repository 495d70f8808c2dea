"""Each supply at a glance, in the same few queries however many there are."""

from dataclasses import dataclass
from datetime import date
from typing import Any

from django.db.models import OuterRef, Subquery, Value
from django.db.models.functions import Coalesce

from portal.billing import forecasts
from portal.billing.models import Hindsight
from portal.contracts.models import ReadingRequest, Supply
from portal.contracts.models.supply import SupplyQuerySet
from portal.ledger.models import InstalmentPlan
from portal.metering import meters
from portal.metering.models import Reading
from portal.supplier.models import Supplier
from portal.tariffs.choices import MeterKind


@dataclass(frozen=True, kw_only=True)
class Card:
    supply: Supply
    reading: Reading | None  # the latest
    plan: InstalmentPlan | None
    asked_date: date | None  # when we asked for the reading that ends the period
    outlook: forecasts.Outlook | None
    today: date

    @property
    def hindsight(self) -> Hindsight | None:
        """If another module would have been cheaper."""
        found = getattr(self.supply, "hindsight", None)
        return found if found and found.module and not self.supply.last_date else None

    @property
    def is_dynamic(self) -> bool:
        return (
            self.today in self.supply.days and self.supply.contract.sheet_on(self.today).is_dynamic
        )

    @property
    def has_begun(self) -> bool:
        return self.supply.first_date <= self.today

    @property
    def wanted_reading_date(self) -> date | None:
        """The day for which we lack a reading that the customer can take now."""
        supply, end_date = self.supply, self.supply.period_last_date
        if not self.has_begun or end_date is None or supply.is_read_by_us:
            return None
        if meters.in_place(supply.point, self.today).kind == MeterKind.SMART:
            return None
        if self.reading is None:
            return supply.first_date
        since = min(end_date, self.asked_date or end_date)
        return end_date if self.reading.date < since <= self.today else None


def cards_of(supplies: SupplyQuerySet, *, today: date) -> list[Card]:
    latest_reading = Reading.objects.filter(
        meter__point=OuterRef("point"),
        date__lte=Coalesce(OuterRef("last_date"), Value(date.max)),
        status__in=[Reading.Status.ACCEPTED, Reading.Status.QUERIED],
    ).exclude(source__in=Reading.DERIVED)
    latest_plan = InstalmentPlan.objects.filter(
        supply=OuterRef("pk"), period_first_date=OuterRef("period_first_date")
    )
    asked = ReadingRequest.objects.filter(
        supply=OuterRef("pk"), for_date=OuterRef("period_last_date")
    )
    rows: list[Any] = list(  # supplies, with these three attributes
        supplies.select_related("forecast", "hindsight").annotate(
            reading_id=Subquery(latest_reading.reverse().values("pk")[:1]),
            asked_date=Subquery(asked.values("asked_date")),
            plan_id=Subquery(latest_plan.reverse().values("pk")[:1]),
        )
    )
    readings = Reading.objects.prefetch_related("values").in_bulk([row.reading_id for row in rows])
    plans = InstalmentPlan.objects.in_bulk([row.plan_id for row in rows])
    outlooks = forecasts.outlooks(rows, today=today, state=Supplier.get().state) if rows else {}
    cards = [
        Card(
            supply=row,
            reading=_if_theirs(readings.get(row.reading_id), row),
            plan=plans.get(row.plan_id),
            asked_date=row.asked_date,
            outlook=outlooks.get(row.pk),
            today=today,
        )
        for row in rows
    ]
    return sorted(cards, key=lambda card: card.supply.days.last < today)


def _if_theirs(reading: Reading | None, supply: Supply) -> Reading | None:
    return reading if reading and reading.date >= supply.opening_date else None
