"""What a login's contracts owe, or are owed."""

from collections.abc import Iterable
from dataclasses import dataclass
from datetime import date
from decimal import Decimal

from portal.contracts.models import Contract
from portal.ledger.models import Item
from portal.rules import money


@dataclass(frozen=True)
class Share:
    contract: Contract
    amount: Decimal


@dataclass(frozen=True, kw_only=True)
class Payments:
    next_date: date | None
    upcoming: list[Share]  # due on that day
    overdue: list[Share]
    credits: list[Share]

    @classmethod
    def of(cls, contracts: Iterable[Contract], *, today: date) -> "Payments":
        by_id = {contract.pk: contract for contract in contracts}
        items = list(Item.objects.filter(contract__in=by_id).exclude(open_amount=0))
        claims = [item for item in items if item.open_amount > 0]
        next_date = min((item.due_date for item in claims if item.due_date >= today), default=None)

        def shares(chosen: Iterable[Item]) -> list[Share]:
            sums: dict[int, Decimal] = {}
            for item in chosen:
                sums[item.contract_id] = sums.get(item.contract_id, money.ZERO) + item.open_amount
            return [Share(by_id[pk], abs(amount)) for pk, amount in sums.items()]

        return cls(
            next_date=next_date,
            upcoming=shares(item for item in claims if item.due_date == next_date),
            overdue=shares(item for item in claims if item.due_date < today),
            credits=shares(item for item in items if item.open_amount < 0),
        )

    @property
    def next_amount(self) -> Decimal:
        return sum((share.amount for share in self.upcoming), money.ZERO)
