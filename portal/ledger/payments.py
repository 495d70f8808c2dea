"""Money that comes in or goes out."""

from collections.abc import Sequence
from datetime import date
from decimal import Decimal

from django.db import transaction

from portal.contracts import signing
from portal.contracts.models import Contract
from portal.ledger import items, journal, write_offs
from portal.ledger.models import Account, Entry, Item, RefundPromise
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
    """What the payer meant it for comes first (§366 BGB), then what is due, then other invoices."""
    if amount <= 0:
        raise Refusal("A payment is more than zero.")
    signing.lock(contract.pk)
    wanted = list(dict.fromkeys(item.pk for item in towards))
    claims = items.claims(contract.pk).in_bulk(wanted)
    meant = [claims[pk] for pk in wanted if pk in claims]
    return take_in(
        contract, amount, day=day, reference=reference, meant=meant, account=account, by_id=by_id
    )


def take_in(
    contract: Contract,
    amount: Decimal,
    *,
    day: date,
    reference: str,
    meant: Sequence[Item],
    account: Account,
    by_id: int | None = None,
) -> Item:
    """`receive` for a caller that holds the contract's lock and has read the claims under it."""
    payment = items.book(
        Item.Kind.PAYMENT,
        -amount,
        against=account,
        contract_id=contract.pk,
        day=day,
        text=Message("Payment {reference}", reference=reference),
        reference=reference,
        by_id=by_id,
    )
    items.set_off([payment], meant, day=day)
    if payment.open_amount:
        settle_due(contract.pk, day=day)
        payment.refresh_from_db(fields=["open_amount"])
    if payment.open_amount:
        items.allocate([payment], items.invoiced(contract.pk), day=day)
    return payment


def settle_due(contract_id: int, *, day: date) -> None:
    """Use the contract's credits on what is due, in the order of §§366 and 367 BGB."""
    if funds := list(items.free_credits(contract_id)):
        due = items.claims(contract_id).filter(due_date__lte=day)
        items.allocate(funds, [claim for claim in due if claim.is_payable_on(day)], day=day)
        if any(fund.open_amount for fund in funds):
            write_offs.recover(contract_id, day=day)


@transaction.atomic
def reverse(
    payment: Item, *, day: date, account: Account | None = None, by_id: int | None = None
) -> list[Item]:
    """Take a payment back, out of the account it came into unless another is given.

    What it paid is open again, and is returned. But an instalment that a bill has deducted stays
    paid, as that bill and its VAT rest on it: the returned payment becomes the claim in its place.
    """
    signing.lock(payment.contract_id)
    if payment.kind != Item.Kind.PAYMENT or payment.entry is None:
        raise Refusal("Only a payment can be reversed.")
    if Entry.objects.filter(reverses=payment.entry).exists():
        raise Refusal("This payment has already been reversed.")
    source = account or payment.entry.postings.exclude(account=Account.RECEIVABLES).get().account
    claim = items.book(
        Item.Kind.RETURN,
        -payment.amount,
        against=Account(source),
        contract_id=payment.contract_id,
        day=day,
        text=journal.taken_back(payment.entry),
        reference=payment.reference,
        by_id=by_id,
        reverses=payment.entry,
    )
    uses = list(
        items.standing_settlements()
        .filter(credit=payment, claim__deducted_by=None, claim__entry__reversal=None)
        .exclude(claim__kind=Item.Kind.REFUND)
    )
    for use in uses:
        items.undo(use, day=day)
    payment.refresh_from_db(fields=["open_amount"])
    items.set_off([payment], [claim], day=day)
    settle_due(payment.contract_id, day=day)
    reopened = [claim.pk, *(use.claim_id for use in uses)]
    return list(items.claims(payment.contract_id).filter(pk__in=reopened))


def promise_refund(contract: Contract, *, by_date: date) -> Decimal:
    """Note that the contract's credit must be paid out by this day. Returns its amount."""
    amount = items.credit_of(contract.pk)
    if amount:
        RefundPromise.objects.get_or_create(contract=contract, defaults={"due_date": by_date})
        RefundPromise.objects.filter(contract=contract, due_date__gt=by_date).update(
            due_date=by_date
        )
        cause = Message("A credit of {amount} € is to be paid out.", amount=amount)
        worklist.add(worklist.Kind.REFUND, contract, cause=cause, due_date=by_date)
    return amount


def close_promise(contract: Contract) -> None:
    RefundPromise.objects.filter(contract=contract).delete()
    worklist.close(worklist.Kind.REFUND, contract)


@transaction.atomic
def refund(
    contract: Contract, *, day: date, account: Account = Account.BANK, by_id: int | None = None
) -> Item:
    """Record that all of a contract's credit has been paid out."""
    signing.lock(contract.pk)
    amount = items.credit_of(contract.pk)
    if not amount:
        raise Refusal("Contract {number} has no credit to pay out.", number=contract.number)
    return pay_out(contract, amount, day=day, account=account, by_id=by_id)


def pay_out(
    contract: Contract,
    amount: Decimal,
    *,
    day: date,
    account: Account,
    kind: Item.Kind = Item.Kind.REFUND,
    by_id: int | None = None,
) -> Item:
    """Money has left us for the customer. What their credit does not cover, they owe."""
    payout = items.book(
        kind,
        amount,
        against=account,
        contract_id=contract.pk,
        day=day,
        text=Message("{kind} {number}", kind=kind.label, number=contract.number),
        by_id=by_id,
    )
    items.set_off(items.credits(contract.pk), [payout], day=day)
    if not items.credit_of(contract.pk):
        close_promise(contract)
    return payout
