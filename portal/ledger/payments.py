"""Money that comes in or goes out."""

from collections.abc import Sequence
from datetime import date
from decimal import Decimal

from django.db import transaction

from portal.contracts import signing
from portal.contracts.models import Contract
from portal.ledger import items, journal
from portal.ledger.journal import credit, debit
from portal.ledger.models import Account, Item
from portal.rules.messages import Message, Refusal
from portal.supplier import worklist


@transaction.atomic
def receive(
    contract: Contract,
    amount: Decimal,
    *,
    day: date,
    reference: str = "",
    towards: Sequence[Item] = (),
    account: Account = Account.BANK,
    by_id: int | None = None,
) -> Item:
    """What the payer meant it for comes first (§366 BGB), then whatever is due."""
    if amount <= 0:
        raise Refusal("A payment is more than zero.")
    signing.lock(contract.pk)
    entry = journal.post(
        [debit(account, amount), credit(Account.RECEIVABLES, amount)],
        contract_id=contract.pk,
        day=day,
        text=Message("Payment {reference}", reference=reference),
        by_id=by_id,
    )
    payment = items.open_item(
        Item.Kind.PAYMENT, -amount, entry=entry, due_date=day, reference=reference
    )
    if towards:
        meant = items.claims(contract.pk).filter(pk__in=[item.pk for item in towards])
        items.set_off([payment], meant, day=day)
    if payment.open_amount:
        settle_due(contract.pk, day=day)
        payment.refresh_from_db(fields=["open_amount"])
    return payment


def settle_due(contract_id: int, *, day: date) -> None:
    """Use the contract's credits on what is due: costs before principal, the older first."""
    due = items.claims(contract_id).filter(due_date__lte=day)
    if funds := list(items.credits(contract_id)):
        items.set_off(funds, sorted(due, key=lambda item: item.kind != Item.Kind.FEE), day=day)


def promise_refund(contract: Contract, *, by_date: date) -> Decimal:
    """Note that the contract's credit must be paid out by this day. Returns its amount."""
    amount = -sum((fund.open_amount for fund in items.credits(contract.pk)), Decimal(0))
    if amount:
        cause = Message("A credit of {amount} € is to be paid out.", amount=amount)
        worklist.add(worklist.Kind.REFUND, contract, cause=cause, due_date=by_date)
    return amount


@transaction.atomic
def refund(contract: Contract, *, day: date, by_id: int | None = None) -> Item:
    """Record that all of a contract's credit has been paid out."""
    signing.lock(contract.pk)
    funds = list(items.credits(contract.pk))
    amount = -sum((fund.open_amount for fund in funds), Decimal(0))
    if not amount:
        raise Refusal("Contract {number} has no credit to pay out.", number=contract.number)
    entry = journal.post(
        [debit(Account.RECEIVABLES, amount), credit(Account.BANK, amount)],
        contract_id=contract.pk,
        day=day,
        text=Message("Refund"),
        by_id=by_id,
    )
    payout = items.open_item(Item.Kind.REFUND, amount, entry=entry, due_date=day)
    items.set_off(funds, [payout], day=day)
    worklist.close(worklist.Kind.REFUND, contract)
    return payout
