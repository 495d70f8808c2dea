"""What a login's contracts owe, or are owed."""

from collections import defaultdict
from collections.abc import Iterable
from dataclasses import dataclass
from datetime import date
from decimal import Decimal
from typing import Any

from django.db.models import F, QuerySet

from portal.base.prepared import prepared
from portal.contracts.models import Contract
from portal.ledger import account
from portal.ledger.models import Item
from portal.rules import money


@dataclass(frozen=True)
class Share:
    contract: Contract
    by_debit: bool
    amount: Decimal


@dataclass(frozen=True, kw_only=True)
class Payments:
    next_date: date | None
    is_late: bool  # some of it is a debit that we should have collected by now
    upcoming: list[Share]  # due by that day
    overdue: list[Share]
    credits: list[Share]
    instalments: dict[int, Decimal]  # each supply's next one

    @classmethod
    def of(cls, contracts: Iterable[Contract], *, today: date) -> "Payments":
        by_id = {contract.pk: contract for contract in contracts}
        items: list[Any] = _unsettled(list(by_id))
        due = [
            row
            for pk, contract in by_id.items()
            for row in account.upcoming_among(
                [item for item in items if item.contract_id == pk and item.amount > 0],
                contract,
                today=today,
            )
        ]
        # A debit that we are late in collecting is still to come.
        ahead = [r for r in due if r.date >= today or (r.by_debit and not r.item.under_way)]
        next_date = min((max(row.date, today) for row in ahead), default=None)

        def shares(parts: Iterable[tuple[Item, bool, Decimal]]) -> list[Share]:
            sums: dict[tuple[int, bool], Decimal] = defaultdict(Decimal)
            for item, by_debit, amount in parts:
                sums[item.contract_id, by_debit] += amount
            return [Share(by_id[pk], by_debit, amount) for (pk, by_debit), amount in sums.items()]

        return cls(
            next_date=next_date,
            is_late=any(row.date < today for row in ahead),
            upcoming=shares(
                (r.item, r.by_debit, r.amount) for r in ahead if max(r.date, today) == next_date
            ),
            overdue=shares((r.item, False, r.amount) for r in due if r.is_overdue),
            credits=shares((item, False, -item.open_amount) for item in items if item.amount < 0),
            instalments={
                item.supply_id: item.amount
                for item in reversed(items)
                if item.supply_id and item.due_date >= today
            },
        )

    @property
    def next_amount(self) -> Decimal:
        return sum((share.amount for share in self.upcoming), money.ZERO)


@prepared
def _unsettled(contract_ids: list[int]) -> QuerySet[Item]:
    rows = Item.objects.filter(contract__in=contract_ids).exclude(open_amount=0, under_way=0)
    return rows.annotate(supply_id=F("plan__supply"))
