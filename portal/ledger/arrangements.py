"""How an invoice's balance will be paid, or paid out."""

from dataclasses import dataclass
from datetime import date
from decimal import Decimal
from enum import StrEnum

from portal.contracts.models import Contract
from portal.ledger import items, notices, payments
from portal.ledger.models import Invoice, Item
from portal.rules import deadlines, money


class Way(StrEnum):
    NOTHING = "nothing"
    DEBIT = "debit"
    TRANSFER = "transfer"
    REFUND = "refund"
    NEXT_INSTALMENT = "next_instalment"
    ACCOUNT_WANTED = "account_wanted"  # a refund, but we know no account


@dataclass(frozen=True, kw_only=True)
class Arrangement:
    way: Way
    amount: Decimal  # never negative
    date: date
    # What other items of the account took off the balance (positive) or off a credit (negative).
    # A debit that is still under way counts among them.
    set_off: Decimal
    iban: str = ""
    mandate_reference: str = ""


def arrange(
    contract: Contract, invoice: Invoice, *, today: date, by_transfer: bool = False
) -> Arrangement:
    """Sets the new invoice off against the rest of the account, and settles what is left.

    The invoice must state the arrangement, since it is the pre-notification of its debit.
    """
    item = Item.objects.get(entry=invoice.entry_id)
    if item.open_amount > 0:
        items.set_off(items.free_credits(contract.pk), [item], day=today)
    else:
        payments.settle_due(contract.pk, day=today)
        item.refresh_from_db(fields=["open_amount"])
    if item.open_amount < 0:
        return _pay_out(contract, item, set_off=invoice.balance - item.open_amount, today=today)
    left = items.outstanding(items.unsettled(contract.pk)).get(item, money.ZERO)
    mandate = None if by_transfer else contract.usable_mandate
    if mandate:
        notices.record(item, notices.mandate_served(contract), amount=left, day=invoice.due_date)
    elif contract.usable_mandate:
        notices.ask_for_transfer(contract, [item])
    return Arrangement(
        way=Way.NOTHING if not left else Way.DEBIT if mandate else Way.TRANSFER,
        amount=left,
        date=invoice.due_date,
        set_off=invoice.balance - left,
        iban=mandate.account.iban if mandate else "",
        mandate_reference=mandate.reference if mandate else "",
    )


def _pay_out(contract: Contract, item: Item, *, set_off: Decimal, today: date) -> Arrangement:
    """§40c(3) EnWG: in full against the next instalment, or within two weeks."""
    amount, account = -item.open_amount, contract.refund_account
    following = items.claims(contract.pk).filter(kind=Item.Kind.INSTALMENT).first()
    if account is None and following and amount <= following.uncovered:
        items.set_off([item], [following], day=today)
        return Arrangement(
            way=Way.NEXT_INSTALMENT, amount=amount, date=following.due_date, set_off=set_off
        )
    due_date = deadlines.refund_by(today)
    payments.promise_refund(contract, by_date=due_date)
    return Arrangement(
        way=Way.REFUND if account else Way.ACCOUNT_WANTED,
        amount=amount,
        date=due_date,
        set_off=set_off,
        iban=account.iban if account else "",
    )
