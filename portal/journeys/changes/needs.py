"""Finds the contracts whose prices should change because levies or charges have."""

from collections.abc import Iterator
from dataclasses import dataclass
from datetime import date
from decimal import Decimal
from enum import Enum, auto
from functools import cache
from itertools import pairwise

from dateutil.relativedelta import relativedelta
from django.db.models import Prefetch, QuerySet

from portal.contracts import cases
from portal.contracts.models import Change, Notice, Supply
from portal.journeys.changes import effects
from portal.journeys.changes.planning import Planner, contracts_on
from portal.rules import deadlines
from portal.rules.messages import Refusal
from portal.rules.money import ZERO
from portal.rules.periods import Period
from portal.tariffs.catalog import Catalog
from portal.tariffs.shifts import Shift, Shifts

# Well over the longest notice, even for someone who looks only once a month.
LOOK_AHEAD = relativedelta(months=5)
PENDING = (Notice.Status.PLANNED, Notice.Status.WRITTEN)


class Cause(Enum):
    """Each is named for its amount in `Shift`."""

    WAIVED = auto()
    ABSORBED = auto()
    SAVED = auto()

    @property
    def change_kind(self) -> Change.Kind:
        return Change.Kind.PASSED_THROUGH if self == Cause.WAIVED else Change.Kind.PRICE


@dataclass(frozen=True, kw_only=True)
class Need:
    """One supply's need of a price change, and the first day that its contract allows."""

    cause: Cause
    contract_id: int
    yearly: Decimal  # net
    effective_date: date
    send_by_date: date


class NeedFinder:
    def __init__(self, catalog: Catalog, *, today: date) -> None:
        self.today, self.horizon = today, today.replace(day=1) + LOOK_AHEAD
        self._shifts = Shifts(catalog)
        self._planner = cache(
            lambda kind, day: Planner(Change(kind=kind, wished_date=day), today=today)
        )

    def of_tariff(self, tariff_id: int, *, after_supply_id: int = 0) -> Iterator[Need]:
        """Yield the needs of its running supplies, apart from those that a letter is to meet."""
        supplies = self._supplies(tariff_id).filter(pk__gt=after_supply_id)
        for supply in supplies.iterator(500):
            try:
                yield from self._of_supply(supply)
            except Refusal:  # it cannot be priced at all, which its held bill reports
                continue

    def _supplies(self, tariff_id: int) -> QuerySet[Supply]:
        contracts = contracts_on(tariff_id).filter(withdrawn_date=None)
        pending = Notice.objects.filter(status__in=PENDING).select_related("change")
        return (
            Supply.objects.in_full()
            .filter(contract__in=contracts.values("pk"))
            .exclude(last_date__lt=self.today)
            .prefetch_related(Prefetch("contract__notices", pending))
        )

    def _of_supply(self, supply: Supply) -> Iterator[Need]:
        contract, shifts = supply.contract, self._ahead(supply)
        for cause in Cause:
            amounts = {day: self._amount(cause, shift, day) for day, shift in shifts.items()}
            day = _day_to_act_on(amounts)
            if day is None:
                continue
            try:
                effective_date, send_by_date = self._planner(cause.change_kind, day).dates(contract)
            except Refusal:  # such as a contract that ends first
                continue
            is_met = any(_meets(notice, cause, effective_date) for notice in contract.notices.all())
            if not is_met and effective_date <= min(self.horizon, supply.days.last):
                yield Need(
                    cause=cause,
                    contract_id=contract.pk,
                    yearly=amounts[day],
                    effective_date=effective_date,
                    send_by_date=send_by_date,
                )

    def _ahead(self, supply: Supply) -> dict[date, Shift]:
        """Return the shift under the latest prices agreed, and on each day that it may change."""
        latest = list(supply.contract.price_bindings.all())[-1]
        first = max(self.today, supply.first_date, latest.valid_from)
        days = Period(first, self.horizon).overlap(supply.days)
        basis, kwh = effects.cost_basis_on(supply.contract, first), supply.expected_by_register()
        return {
            part.first: self._shifts.on(stretch, basis, yearly_kwh=kwh)
            for part in (days.cut(self._shifts.change_dates) if days else [])
            for stretch in cases.stretches(supply, Period(part.first, part.first))
        }

    def _amount(self, cause: Cause, shift: Shift, day: date) -> Decimal:
        if cause == Cause.SAVED and not deadlines.fall_counts(
            day, on=self.today, is_settled=shift.is_settled
        ):
            return ZERO
        return Decimal(getattr(shift, cause.name.lower()))


def _meets(notice: Notice, cause: Cause, day: date) -> bool:
    """A letter about a new sheet also announces passed-through parts, if it is in time."""
    kind = notice.change.kind
    return kind == cause.change_kind or (kind == Change.Kind.PRICE and notice.effective_date <= day)


def _day_to_act_on(amounts: dict[date, Decimal]) -> date | None:
    """Return the next day on which the amount grows, or else the first if it has one already."""
    growing = [day for earlier, day in pairwise(amounts) if amounts[day] > amounts[earlier]]
    return next((day for day in (*growing, *amounts) if amounts[day]), None)
