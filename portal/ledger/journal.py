"""Double-entry bookkeeping. Nothing here is ever changed, only reversed."""

from collections.abc import Iterable
from datetime import date
from decimal import Decimal

from django.db import transaction

from portal.base.text import in_both_languages
from portal.ledger.models import Account, Entry, Posting
from portal.rules.messages import Message


def debit(account: Account, amount: Decimal, vat_percent: Decimal | None = None) -> Posting:
    return Posting(account=account, amount=amount, vat_percent=vat_percent)


def credit(account: Account, amount: Decimal, vat_percent: Decimal | None = None) -> Posting:
    return debit(account, -amount, vat_percent)


@transaction.atomic(savepoint=False)
def post(
    postings: Iterable[Posting],
    *,
    contract_id: int | None,
    day: date,
    text: Message,
    by_id: int | None = None,
    reverses: Entry | None = None,
) -> Entry:
    """Book postings as one journal entry. Zero postings are dropped, and the rest must balance."""
    rows = [posting for posting in postings if posting.amount]
    if difference := sum(posting.amount for posting in rows):
        raise ValueError(f"debits and credits differ by {difference}")
    german, _english = in_both_languages(text)  # the books are kept in German, §239 HGB
    entry = Entry.objects.create(
        contract_id=contract_id, date=day, text=german[:200], created_by_id=by_id, reverses=reverses
    )
    for posting in rows:
        posting.entry = entry
    Posting.objects.bulk_create(rows)
    return entry


def taken_back(entry: Entry) -> Message:
    """Return the text for an entry that undoes this one."""
    return Message("Taken back: {text}", text=entry.text)


def reverse(entry: Entry, *, day: date, text: Message, by_id: int | None = None) -> Entry:
    """Post the opposite of an entry, linked to it as its reversal."""
    postings = [
        credit(Account(row.account), row.amount, row.vat_percent) for row in entry.postings.all()
    ]
    return post(
        postings, contract_id=entry.contract_id, day=day, text=text, by_id=by_id, reverses=entry
    )
