"""Open items, and setting credits against claims. Callers hold the contract's lock."""

from collections.abc import Iterable
from datetime import date
from decimal import Decimal

from django.db.models import QuerySet

from portal.ledger import journal
from portal.ledger.journal import credit, debit
from portal.ledger.models import Account, Entry, Item, Settlement
from portal.rules import money
from portal.rules.messages import Message
from portal.tariffs.models import VatRate


def open_item(
    kind: Item.Kind, amount: Decimal, *, entry: Entry, due_date: date, reference: str = ""
) -> Item:
    return Item.objects.create(
        contract_id=entry.contract_id,
        kind=kind,
        reference=reference[:140],
        due_date=due_date,
        amount=amount,
        open_amount=amount,
        entry=entry,
    )


def claims(contract_id: int) -> QuerySet[Item]:
    return Item.objects.filter(contract_id=contract_id, open_amount__gt=0)


def credits(contract_id: int) -> QuerySet[Item]:
    return Item.objects.filter(contract_id=contract_id, open_amount__lt=0)


def set_off(funds: Iterable[Item], debts: Iterable[Item], *, day: date) -> None:
    """Use up the credits on the claims, each in the order given."""
    debts = list(debts)
    for fund in funds:
        for debt in debts:
            amount = min(debt.open_amount, -fund.open_amount)
            if amount > 0:
                is_instalment = debt.kind == Item.Kind.INSTALMENT
                entry = _book_advance(debt, amount, day=day) if is_instalment else None
                _record(Settlement(claim=debt, credit=fund, amount=amount, date=day, entry=entry))


def cancel(instalment: Item, *, day: date) -> None:
    """Give up what is still open of an instalment."""
    if instalment.open_amount:
        _record(Settlement(claim=instalment, amount=instalment.open_amount, date=day))


def undo(settlement: Settlement, *, day: date) -> None:
    """Reopen the claim and give the credit back."""
    entry = settlement.entry and journal.reverse(
        settlement.entry, day=day, text=Message("Taken back: {text}", text=settlement.entry.text)
    )
    both = Item.objects.in_bulk([settlement.claim_id, settlement.credit_id])
    _record(
        Settlement(
            claim=both[settlement.claim_id],
            credit=both.get(settlement.credit_id),
            amount=-settlement.amount,
            date=day,
            entry=entry,
            undoes=settlement,
        )
    )


def _book_advance(instalment: Item, amount: Decimal, *, day: date) -> Entry:
    """§13 UStG: the VAT in an instalment is owed when the money arrives."""
    percent = VatRate.percent_on(day)
    net = money.net_of(amount, percent)
    postings = [
        debit(Account.RECEIVABLES, amount),
        credit(Account.ADVANCES, net, percent),
        credit(Account.VAT, amount - net, percent),
    ]
    text = Message("Instalment due {day}", day=instalment.due_date)
    return journal.post(postings, contract_id=instalment.contract_id, day=day, text=text)


def _record(settlement: Settlement) -> None:
    settlement.save()
    for item, change in (
        (settlement.claim, -settlement.amount),
        (settlement.credit, settlement.amount),
    ):
        if item is not None:
            item.open_amount += change
            item.save(update_fields=["open_amount"])
