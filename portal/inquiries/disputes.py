"""Holds a bill back while an objection to it is undecided."""

from datetime import date

from portal.banking import prenotification
from portal.contracts import signing
from portal.ledger import notices
from portal.ledger.models import Invoice, Item
from portal.rules.messages import Message
from portal.rules.money import ZERO


def hold(invoice: Invoice) -> list[Message]:
    item = _item(invoice)
    if item.open_amount <= 0:
        return []
    item.is_disputed = True
    item.save(update_fields=["is_disputed"])
    late = Message("Its debit is already with the bank, and may still be made.")
    return [
        Message("Until we have decided, we neither collect this bill nor remind you of it."),
        *([late] if item.under_way else []),
    ]


def lift(invoice: Invoice) -> Item:
    item = _item(invoice)
    item.is_disputed = False
    item.save(update_fields=["is_disputed"])
    return item


def ask_again(item: Item, *, today: date) -> list[Message]:
    """What is left gets the time of a new bill, and its debit a new announcement."""
    if item.uncovered <= 0:
        return []
    contract = item.contract
    due_date = contract.due_date(today=today)
    item.deferred_until_date = max(due_date, item.payable_date)
    item.save(update_fields=["deferred_until_date"])
    if item.debit_amount and not item.under_way:
        notices.record(item, None, amount=ZERO, day=due_date)
    prenotification.announce(contract, today=today)
    return [
        Message(
            "{amount} € of this bill is still unpaid, and is now due on {day}.",
            amount=item.uncovered,
            day=item.deferred_until_date,
        )
    ]


def _item(invoice: Invoice) -> Item:
    signing.lock(invoice.contract_id)
    return Item.objects.get(entry=invoice.entry_id)
