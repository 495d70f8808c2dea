"""Holds a bill back while an objection to it is undecided."""

from datetime import date

from portal.banking import due_work, prenotification
from portal.contracts import locking
from portal.ledger import items, notices
from portal.ledger.models import Invoice, Item
from portal.rules.messages import Message
from portal.rules.money import ZERO


def hold(invoice: Invoice, *, today: date | None = None) -> list[Message]:
    """Stop collecting all that the invoice asks for. Return the sentences that say so."""
    locking.lock_contract(invoice.contract_id)
    claims = items.asked_by(invoice).filter(open_amount__gt=0)
    if not claims.update(is_disputed=True):
        return []
    sentences = [
        Message("Until we have decided, we neither collect this bill nor remind you of it.")
    ]
    if claims.filter(under_way__gt=0).exists():
        sentences.append(Message("Its debit is already with the bank, and may still be made."))
        due_work.review_debits(invoice.contract, today=today or invoice.due_date)
    return sentences


def lift(invoice: Invoice) -> Item:
    """End the dispute, and return the invoice's own item."""
    locking.lock_contract(invoice.contract_id)
    # A correction that has replaced the invoice may be disputed in its own right.
    if not Invoice.objects.filter(reverses=invoice).exists():
        items.asked_by(invoice).update(is_disputed=False)
    Item.objects.filter(entry=invoice.entry_id).update(is_disputed=False)
    return Item.objects.get(entry=invoice.entry_id)


def unpaid(invoice: Invoice) -> list[Item]:
    """Return what is still open of the invoice's sum. Nothing is, once it has been corrected."""
    if Invoice.objects.filter(reverses=invoice).exists():
        return []
    return list(items.asked_by(invoice).filter(open_amount__gt=0))


def ask_again(item: Item, *, today: date) -> list[Message]:
    """Give what is left of this item's invoice the time of a new bill, and announce it anew."""
    claims = [each for each in unpaid(Invoice.objects.get(entry=item.entry_id)) if each.uncovered]
    if not claims:
        return []
    contract = item.contract
    due_date = max(contract.due_date(today=today), *(claim.payable_date for claim in claims))
    for claim in claims:
        claim.deferred_until_date = due_date
        claim.save(update_fields=["deferred_until_date"])
        if claim.debit_amount and not claim.under_way:
            notices.record(claim, None, amount=ZERO, day=due_date)
    prenotification.announce(contract, today=today)
    return [
        Message(
            "{amount} € of this bill is still unpaid, and is now due on {day}.",
            amount=sum(claim.uncovered for claim in claims),
            day=due_date,
        )
    ]
