"""Find which contract, and which supply, follows which in a chain of tariff changes.

A chain has one end. A successor that this end cuts off is *dropped*: it ends on the day before its
start, and comes back if the end is lifted. One that is withdrawn or has lapsed leaves the line.
"""

from collections.abc import Callable
from datetime import date

from django.db.models import Q, QuerySet

from portal.contracts.models import Contract, Move, Supply


def line(contract: Contract) -> list[Contract]:
    """Return the chain without withdrawn and lapsed successors, oldest first."""
    in_line = Q(follows=None) | Q(withdrawn_date=None, lapsed_date=None)
    rows = contract.chain().filter(in_line).select_related("customer", "mandate__account")
    return [contract if row == contract else row for row in rows]


def is_dropped(contract: Contract) -> bool:
    """Return whether this is a change of tariff that does not take place."""
    return bool(contract.follows_id) and (contract.end_date or date.max) < contract.start_date


def supplying(contract: Contract) -> list[Contract]:
    """Return the line without dropped successors."""
    return [each for each in line(contract) if not is_dropped(each)]


def remaining(contract: Contract, day: date) -> list[Contract]:
    """Return the contract that runs on this day and those to come, or else the last one."""
    contracts = supplying(contract)
    return [each for each in contracts if day <= (each.end_date or day)] or contracts[-1:]


def end_date(contract: Contract) -> date | None:
    """Return the last day of the whole chain, if it has one."""
    return supplying(contract)[-1].end_date


def before(successor: Contract) -> Contract:
    """Return the contract that supplies if this one does not."""
    return [each for each in supplying(successor) if each.pk < successor.pk][-1]


def governing(
    contract: Contract, last_day_under: Callable[[Contract], date], *, received_date: date
) -> Contract:
    """Return the contract whose terms decide a notice.

    That is the running one if its terms end supply before the next one starts. Otherwise the next
    one does start, and decides in the same way. One ordered after the notice has no say.
    """
    running, *later = remaining(contract, received_date)
    for successor in later:
        if successor.concluded_date > received_date:
            break
        if last_day_under(running) < successor.start_date:
            break
        running = successor
    return running


def moves(contract: Contract) -> QuerySet[Move]:
    """Return the moves reported under any contract of the chain, but for those undone."""
    rows = Move.objects.filter(contract__account=contract.account_id)
    return rows.exclude(status=Move.Status.UNDONE)


def supplies(contract: Contract) -> QuerySet[Supply]:
    """Return the supplies of all contracts of the chain, oldest first."""
    return Supply.objects.filter(contract__account=contract.account_id)


def is_empty(supply: Supply) -> bool:
    """Return whether the supply ends before it begins."""
    return supply.days.last < supply.first_date


def at_meter(supply: Supply) -> QuerySet[Supply]:
    """Return the chain's supplies at this one's supply point, itself included."""
    return supplies(supply.contract).filter(point=supply.point_id)


def on_day(supply: Supply, day: date) -> Supply:
    """Return the chain's supply of this meter on that day, or else this one."""
    if day in supply.days:
        return supply
    return Supply.objects.in_full().on(day).filter(pk__in=at_meter(supply)).first() or supply


def followers(supply: Supply) -> list[Supply]:
    """Return the supplies that carry this one on, in a new tariff or at a new home."""
    rows = list(supplies(supply.contract).order_by("point__arrangement", "pk"))
    carried = moves(supply.contract).exclude(new_supply=None)
    homes = set(carried.values_list("new_supply__point", flat=True))
    homes.update([row.point_id for row in rows if row.point_id not in homes][:1])
    points = homes if supply.point_id in homes else {supply.point_id}
    later = [row for row in rows if row.point_id in points and row.pk > supply.pk]
    return sorted(later, key=lambda row: row.pk)
