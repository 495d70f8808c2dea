"""The yearly list of exempted quantities, which a grid operator needs by 31 March (§52 EnFG)."""

from collections.abc import Iterator
from dataclasses import dataclass
from datetime import date
from decimal import Decimal

from django.db.models import QuerySet

from portal.contracts import cases, feed_back, market
from portal.contracts.models import LevyRelief, Supply
from portal.rules import bill, deadlines
from portal.rules.messages import Message, Refusal
from portal.rules.periods import DAY, Period
from portal.supplier import worklist
from portal.supplier.models import GridArea, WorkItem
from portal.tariffs.catalog import Catalog


@dataclass(frozen=True, kw_only=True)
class Entry:
    relief: LevyRelief
    period: Period
    kwh: Decimal | None
    remark: Message | None = None


def entries(area: GridArea, year: int) -> Iterator[Entry]:
    """One for each exemption and contract. One that cannot be worked out says why."""
    catalog, whole = Catalog(), Period(date(year, 1, 1), date(year, 12, 31))
    for relief in _in(year).filter(point__grid_area=area).select_related("customer", "point"):
        supplies = Supply.objects.in_full().filter(
            point=relief.point, contract__customer=relief.customer
        )
        for supply in supplies:
            days = whole.overlap(relief.days)
            if period := days and days.overlap(supply.days):
                yield _entry(relief, supply, period, catalog)


def remind(today: date) -> None:
    year = today.year - 1
    due_date = deadlines.report_levy_reliefs_by(year)
    for area in GridArea.objects.filter(pk__in=_in(year).values("point__grid_area")):
        reminders = WorkItem.objects.filter(kind=market.WORK, due_date=due_date)
        if not any(item.subject == area for item in reminders):
            cause = Message("Send the list of levy exemptions for {year}.", year=year)
            worklist.close(market.WORK, area)
            worklist.add(market.WORK, area, cause=cause, due_date=due_date)


def _in(year: int) -> QuerySet[LevyRelief]:
    begun = LevyRelief.objects.filter(first_date__year__lte=year)
    return begun.exclude(last_date__lt=date(year, 1, 1))


def _entry(relief: LevyRelief, supply: Supply, period: Period, catalog: Catalog) -> Entry:
    if relief.kind == LevyRelief.Kind.FEED_BACK:
        return Entry(relief=relief, period=period, kwh=feed_back.offset_kwh(supply.point, period))
    try:
        parts = [
            cases.metered(supply, part, since=part.first - DAY, catalog=catalog, carry_forward=True)
            for part in period.cut(supply.changes_of_metering())
        ]
        results = [bill.calculate(part.case) for part in parts]
    except Refusal as refusal:
        return Entry(relief=relief, period=period, kwh=None, remark=refusal.message)
    is_estimated = any(each.estimated for each in results) or any(
        part.is_completed for part in parts
    )
    return Entry(
        relief=relief,
        period=period,
        kwh=sum((result.kwh for result in results), Decimal(0)),
        remark=Message("Estimated") if is_estimated else None,
    )
