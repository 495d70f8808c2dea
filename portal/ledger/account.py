"""A contract's account as its customer reads it: what was asked, what was paid, what is left."""

from dataclasses import dataclass
from datetime import date
from decimal import Decimal

from django.db.models import Q, Sum

from portal.contracts.models import Contract
from portal.ledger import items
from portal.ledger.models import Item
from portal.rules.money import ZERO


@dataclass(frozen=True, kw_only=True)
class Row:
    item: Item
    date: date
    amount: Decimal  # positive: the customer owes more
    balance: Decimal


@dataclass(frozen=True, kw_only=True)
class Upcoming:
    item: Item
    date: date
    amount: Decimal
    by_debit: bool
    is_overdue: bool = False


def history(contract: Contract, *, today: date) -> list[Row]:
    """Oldest first. An instalment counts once it is due or paid, and not if it was cancelled."""
    cancelled = Sum("settlements__amount", filter=Q(settlements__credit=None))
    movements = []
    for item in contract.items.select_related("entry__invoice").annotate(cancelled=cancelled):
        if item.entry:
            movements.append((item.entry.date, item.amount, item))
        else:
            not_asked_yet = item.open_amount if item.due_date > today else ZERO
            amount = item.amount - (item.cancelled or ZERO) - not_asked_yet
            movements.append((min(item.due_date, today), amount, item))
    rows, balance = [], ZERO
    for day, amount, item in sorted(movements, key=lambda each: (each[0], each[2].pk)):
        if amount:
            balance += amount
            rows.append(Row(item=item, date=day, amount=amount, balance=balance))
    return rows


def upcoming(contract: Contract, *, today: date) -> list[Upcoming]:
    """What we will debit and what the customer has to transfer, soonest first."""
    return upcoming_among(list(items.unsettled(contract.pk)), contract, today=today)


def upcoming_among(unsettled: list[Item], contract: Contract, *, today: date) -> list[Upcoming]:
    """For a caller that has read the contract's unsettled items already."""
    mandate = contract.usable_mandate
    rows = [
        Upcoming(item=item, date=item.debit_date, amount=item.under_way, by_debit=True)
        for item in unsettled
        if item.under_way and item.debit_date
    ]
    for item, amount in items.outstanding(unsettled).items():
        day = item.payable_date
        debited = ZERO
        if mandate and item.kind != Item.Kind.DEPOSIT:
            is_told = item.mandate_id == mandate.pk
            debited = min(amount, item.debit_amount - item.under_way) if is_told else amount
        if debited:
            debit_date = max(day, item.debit_date or day)
            rows.append(Upcoming(item=item, date=debit_date, amount=debited, by_debit=True))
        if rest := amount - debited:
            late = day < today and not item.is_disputed
            rows.append(Upcoming(item=item, date=day, amount=rest, by_debit=False, is_overdue=late))
    return sorted(rows, key=lambda row: row.date)
