"""What a login's contracts owe, or are owed."""

from collections import defaultdict
from collections.abc import Iterable
from dataclasses import dataclass
from datetime import date
from decimal import Decimal

from portal.contracts.models import Contract
from portal.ledger import account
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
    credits: list[Share]  # which pay the next claims
    refunds: list[tuple[Contract, account.Refund]]
    instalments: dict[int, Decimal]  # each supply's next one

    @classmethod
    def of(cls, contracts: Iterable[Contract], *, today: date, state: str = "") -> "Payments":
        statuses = account.statuses(contracts, today=today, state=state)
        # A debit that we are late in collecting is still to come.
        ahead = [
            (status.contract, row)
            for status in statuses
            for row in status.payments
            if not (row.is_overdue or row.item.is_disputed)
            and (row.date >= today or not row.is_under_way)
        ]
        next_date = min((max(row.date, today) for _, row in ahead), default=None)
        sums: dict[tuple[Contract, bool], Decimal] = defaultdict(Decimal)
        for contract, row in ahead:
            if max(row.date, today) == next_date:
                sums[contract, row.by_debit] += row.amount
        return cls(
            next_date=next_date,
            is_late=any(row.by_debit and row.date < today for _, row in ahead),
            upcoming=[Share(*key, amount) for key, amount in sums.items()],
            overdue=[
                Share(each.contract, False, each.to_pay_now) for each in statuses if each.to_pay_now
            ],
            credits=[
                Share(each.contract, False, each.free_credit)
                for each in statuses
                if each.free_credit
            ],
            refunds=[(each.contract, each.refund) for each in statuses if each.refund],
            instalments={
                item.plan.supply_id: item.amount
                for status in statuses
                for item in reversed(status.open_items)
                if item.plan and item.waives is None and item.due_date >= today
            },
        )

    @property
    def next_amount(self) -> Decimal:
        return sum((share.amount for share in self.upcoming), money.ZERO)
