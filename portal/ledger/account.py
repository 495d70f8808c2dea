"""Work out what a customer owes now, what is coming, and what happens to their credit.

Every bill, letter, page and dunning step reads this answer, and none works out its own.
"""

from collections import defaultdict
from collections.abc import Iterable, Iterator
from dataclasses import dataclass, replace
from datetime import date
from decimal import Decimal
from functools import cached_property

from django.db.models import Q, QuerySet, Sum

from portal.contracts.models import Contract
from portal.customers.models import BankAccount
from portal.ledger import items, payments
from portal.ledger.models import Item, Repayment
from portal.rules.arrears import default, threshold
from portal.rules.messages import Message
from portal.rules.money import ZERO
from portal.supplier.models import Supplier


@dataclass(frozen=True, kw_only=True)
class Row:
    """One movement in an account's history, with the balance after it."""

    item: Item
    date: date
    amount: Decimal  # positive: the customer owes more
    balance: Decimal


@dataclass(frozen=True, kw_only=True)
class Upcoming:
    """A sum that we will debit or that the customer has to transfer."""

    item: Item
    date: date
    amount: Decimal
    by_debit: bool
    is_overdue: bool = False
    is_under_way: bool = False  # the debit is in a file for the bank
    is_plan_part: bool = False  # `item` is then the plan's first open claim

    @property
    def label(self) -> Message:
        return Message("Part of your payment plan") if self.is_plan_part else self.item.short_label


@dataclass(frozen=True, kw_only=True)
class Refund:
    """A promised refund: how much, by when, and to which account."""

    amount: Decimal
    date: date
    account: BankAccount | None  # None while we wait for an IBAN


@dataclass(frozen=True, kw_only=True)
class Status:
    """The state of an account on one day.

    Each figure is cached, so ask for a new status after a change.
    """

    contract: Contract
    today: date
    state: str
    open_items: list[Item]  # with those whose debit is under way, by due date

    @cached_property
    def claims(self) -> list[Upcoming]:
        """Return all that we will debit or the customer has to transfer, before any credit."""
        unsettled = [item for item in self.open_items if item.amount > 0]
        rows = [
            Upcoming(
                item=item,
                date=item.debit_date,
                amount=item.under_way,
                by_debit=True,
                is_under_way=True,
            )
            for item in unsettled
            if item.under_way and item.debit_date
        ]
        for item, amount in items.outstanding(unsettled).items():
            rows += self._ways_to_pay(item, amount)
        return sorted(rows, key=lambda row: row.date)

    @cached_property
    def payments(self) -> list[Upcoming]:
        """Return the money that will really move: the claims, less the credit that pays them.

        A correction's result is one row, and a payment plan has a row for each unpaid part.
        """
        rows, credit = [], self.free_credit
        for row in _one_per_result(self._with_plan_parts()):
            used = ZERO if row.is_under_way or row.item.is_disputed else min(credit, row.amount)
            credit -= used
            if row.amount > used:
                rows.append(replace(row, amount=row.amount - used))
        return rows

    @cached_property
    def to_transfer(self) -> dict[Item, Decimal]:
        """Return the claims that the customer can be late with: undisputed, and not debited."""
        return {
            row.item: row.amount
            for row in self.claims
            if not (row.by_debit or row.item.is_disputed or row.item.kind == Item.Kind.DEPOSIT)
        }

    @cached_property
    def overdue(self) -> dict[Item, Decimal]:
        """Return what is late, oldest first, less contested sums and credit that stays with us."""
        late = {item: amount for item, amount in self.to_transfer.items() if self.is_late(item)}
        if not late:
            return {}
        left = threshold.counted(list(late.values()), left_out=self.contested + self.held_credit)
        return {item: amount for item, amount in zip(late, left, strict=True) if amount}

    @property
    def arrears(self) -> Decimal:
        return sum(self.overdue.values(), ZERO)

    @property
    def due_at_once(self) -> dict[Item, Decimal]:
        """Return what is overdue, unless the letter about a returned debit still gives time."""
        return {item: amount for item, amount in self.overdue.items() if not self._has_time(item)}

    @property
    def to_pay_now(self) -> Decimal:
        """Return the sum due at once. A payment plan counts with its late parts."""
        if not any(row.is_plan_part for row in self.payments):
            return sum(self.due_at_once.values(), ZERO)
        late = [row for row in self.payments if row.is_overdue]
        parts = sum((row.amount for row in late if row.is_plan_part), ZERO)
        others = sum(
            (row.amount for row in late if not row.is_plan_part and row.item in self.to_transfer),
            ZERO,
        )
        unrefunded = self.held_credit - self.free_credit
        return max(parts + max(others - self.contested, ZERO) - unrefunded, ZERO)

    @cached_property
    def contested(self) -> Decimal:
        """Return the sums that staff have left out of the arrears."""
        contracts = self.contract.chain().filter(exclusions__lifted_date=None)
        return contracts.aggregate(total=Sum("exclusions__amount"))["total"] or ZERO

    @property
    def credit(self) -> Decimal:
        """Return all open credit, whatever it is kept for."""
        return self._credit(*Item.Earmark)

    @property
    def free_credit(self) -> Decimal:
        """Return the credit that pays the next claims."""
        return self._credit(Item.Earmark.NONE)

    @property
    def held_credit(self) -> Decimal:
        """Return the free credit, and a refund that has no account to go to."""
        refund = self.refund
        return self.free_credit + (refund.amount if refund and not refund.account else ZERO)

    @cached_property
    def refund(self) -> Refund | None:
        """Return what we have promised to pay out."""
        amount = self._credit(Item.Earmark.REFUND)
        promise = payments.promises(self.contract).first() if amount else None
        if promise is None:
            return None
        return Refund(amount=amount, date=promise.due_date, account=promise.contract.refund_account)

    @property
    def excess_debit(self) -> Decimal:
        """Return what debits under way will take beyond all invoices. That is paid back."""
        unsettled = [item for item in self.open_items if item.amount > 0]
        spare = sum((max(item.under_way - item.open_amount, ZERO) for item in unsettled), ZERO)
        invoiced = (item for item in unsettled if item.entry_id and not item.is_disputed)
        return max(spare - sum(item.uncovered for item in invoiced), ZERO)

    def is_late(self, item: Item) -> bool:
        """Return whether the last day to pay this claim has passed (§193 BGB)."""
        return self._has_passed(item.payable_date)

    def _has_passed(self, day: date) -> bool:
        return day < self.today and default.last_day_to_pay(day, state=self.state) < self.today

    def _has_time(self, item: Item) -> bool:
        return self.today <= (item.asked_by_date or date.min)

    def _with_plan_parts(self) -> list[Upcoming]:
        """Return the claims by date, with a payment plan's parts in place of what they pay."""
        rows: list[Upcoming] = []
        planned: dict[Repayment, list[Upcoming]] = defaultdict(list)
        for row in self.claims:
            repayment = None if row.by_debit or row.item.is_disputed else row.item.repayment
            (planned[repayment] if repayment else rows).append(row)
        for repayment, covered in planned.items():
            owed = sum((row.amount for row in covered), ZERO)
            for part in repayment.parts_left(owed):
                owed -= part.amount
                rows.append(
                    Upcoming(
                        item=covered[0].item,
                        date=part.due_date,
                        amount=part.amount,
                        by_debit=False,
                        is_overdue=self._has_passed(part.due_date),
                        is_plan_part=True,
                    )
                )
            if owed:
                rows.append(replace(covered[-1], amount=owed))
        return sorted(rows, key=lambda row: row.date)

    def _credit(self, *earmarks: str) -> Decimal:
        funds = (item for item in self.open_items if item.amount < 0 and item.earmark in earmarks)
        return ZERO - items.total(funds)

    def _ways_to_pay(self, item: Item, amount: Decimal) -> Iterator[Upcoming]:
        mandate, day, debited = item.contract.usable_mandate, item.payable_date, ZERO
        if mandate and item.kind != Item.Kind.DEPOSIT:
            is_told = item.mandate_id == mandate.pk
            debited = min(amount, item.debit_amount - item.under_way) if is_told else amount
        if debited:
            debit_date = max(day, item.debit_date or day)
            yield Upcoming(item=item, date=debit_date, amount=debited, by_debit=True)
        if rest := amount - debited:
            is_late = self.is_late(item) and not (item.is_disputed or self._has_time(item))
            day = max(day, item.asked_by_date or day)
            yield Upcoming(item=item, date=day, amount=rest, by_debit=False, is_overdue=is_late)


def _one_per_result(rows: Iterable[Upcoming]) -> list[Upcoming]:
    """Add up the rows that a correction asks for in one sum."""
    sums: dict[object, Upcoming] = {}
    for row in rows:
        how = (row.date, row.by_debit, row.is_under_way, row.is_plan_part, row.item.is_disputed)
        key = (row.item.billed_with_id or row.item, how)
        sums[key] = replace(row, amount=sums[key].amount + row.amount) if key in sums else row
    return list(sums.values())


def status(contract: Contract, *, today: date, state: str = "") -> Status:
    """Return how the contract's account stands. Passing the supplier's state saves a query."""
    return statuses([contract], today=today, state=state)[0]


def statuses(contracts: Iterable[Contract], *, today: date, state: str = "") -> list[Status]:
    """Return one status for each account of these contracts, under the latest of its contracts."""
    latest = {each.account_id: each for each in sorted(contracts, key=lambda each: each.pk)}
    by_account = defaultdict(list)
    for item in _open_items().filter(contract__account__in=latest):
        by_account[item.contract.account_id].append(item)
    state = state or Supplier.get_or_blank().state
    return [
        Status(contract=contract, today=today, state=state, open_items=by_account[pk])
        for pk, contract in latest.items()
    ]


def _open_items() -> QuerySet[Item]:
    rows = Item.objects.exclude(open_amount=0, under_way=0)
    rows = rows.select_related("contract__mandate", "plan", "repayment")
    return rows.defer("contract__mandate__wording")


def history(contract: Contract, *, today: date) -> list[Row]:
    """Return the account's movements, oldest first. An instalment counts once it is due or paid."""
    cancelled = Sum("settlements__amount", filter=Q(settlements__credit=None))
    all_items = items.on_account(contract.pk).select_related("entry__invoice")
    movements = []
    for item in all_items.annotate(cancelled=cancelled):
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
    """Return what we will debit and what the customer has to transfer, soonest first."""
    return status(contract, today=today).claims
