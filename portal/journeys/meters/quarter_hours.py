"""Quarter hours arrive: billing turns to them, and corrected days correct their bills."""

from collections.abc import Iterable
from datetime import date

from django.db import transaction

from portal.billing import forecasts, rebilling
from portal.contracts import locking
from portal.contracts.models import Supply
from portal.formats.results import QuarterHour
from portal.metering import quarter_hours
from portal.metering.models import SupplyPoint
from portal.rules.load import days
from portal.rules.messages import Message, Refusal
from portal.rules.periods import DAY, Period
from portal.supplier import worklist


@transaction.atomic
def take_in(
    point: SupplyPoint,
    *,
    drawn: Iterable[QuarterHour] = (),
    fed_in: Iterable[QuarterHour] = (),
    today: date,
) -> quarter_hours.Stored:
    locking.lock_contracts_at(point)
    stored = quarter_hours.store(point, drawn=drawn, fed_in=fed_in)
    if not (changed := sorted(stored.added + stored.corrected)):
        return stored
    if changed[-1] > today:
        raise Refusal(
            "The file has quarter hours for {day}, which is still to come.", day=changed[-1]
        )
    supplies = point.supplies.filter(first_date__lte=changed[-1]).exclude(last_date__lt=changed[0])
    for supply in Supply.objects.in_full().filter(pk__in=supplies):
        if day := _first_unbilled_day(supply, Period(changed[0], changed[-1])):
            _begin(supply, day)
        billed = [
            day
            for day in changed
            if day in supply.days
            and day < supply.period_first_date
            and supply.is_by_quarter_hours(day)
        ]
        if billed:
            reason = Message(
                "The meter operator has corrected the quarter hours of {days}.",
                days=days.named(billed),
            )
            own = supplies.filter(pk=supply.pk)
            rebilling.look_again(own, since=billed[0], reason=reason, today=today)
        forecasts.outdate(supply)
    return stored


@transaction.atomic
def begin_on(supply: Supply, day: date) -> None:
    """For staff, where the first days that arrived were strays. Readings bill those before."""
    supply = locking.locked_supply(supply)
    if min(day, supply.quarter_hours_date or day) < supply.period_first_date:
        raise Refusal("Bills have been issued that this would change.")
    if not supply.has_smart_meter(day):
        raise Refusal("There is no smart meter on {day}.", day=day)
    _begin(supply, day)
    forecasts.outdate(supply)


def _first_unbilled_day(supply: Supply, arrived: Period) -> date | None:
    """The first complete day that could be billed from quarter hours and is not yet meant to be."""
    last = min(supply.days.last, arrived.last, (supply.quarter_hours_date or date.max) - DAY)
    unbilled = Period(max(supply.period_first_date, arrived.first), last)
    complete = quarter_hours.of(supply.point, unbilled).filter(missing=0)
    found = complete.values_list("date", flat=True)
    return next((day for day in found if supply.has_smart_meter(day)), None)


def _begin(supply: Supply, day: date) -> None:
    supply.quarter_hours_date = day
    supply.reopen_period()
    if day == supply.first_date:
        worklist.close(worklist.Kind.OPENING_READING, supply)
