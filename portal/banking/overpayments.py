"""Pay back a transfer that crossed a correction, as far as it exceeds the corrected bill.

That is the correction's credit (§40c(3) EnWG), and not money paid ahead.
"""

from collections.abc import Sequence
from datetime import date, timedelta

from django.db.models import Q

from portal.banking import references
from portal.banking.models import Line
from portal.base.identifiers import masked_iban
from portal.contracts import post
from portal.documents.notes import Note
from portal.ledger import items, payments
from portal.ledger.models import Item
from portal.rules import deadlines
from portal.rules.messages import Message

CROSSES_WITHIN = timedelta(weeks=1)  # after the correction, for a transfer that quotes no bill


def pay_back(lines: Sequence[Line], *, today: date) -> None:
    """Promise the surplus of each such transfer among these lines. Callers hold the locks."""
    statements, ids = {line.statement_id for line in lines}, {line.pk for line in lines}
    with_surplus = Item.objects.filter(
        match__line__statement__in=statements, open_amount__lt=0, earmark=Item.Earmark.NONE
    )
    for payment in with_surplus.select_related("match", "contract"):
        if payment.match.line_id in ids and (bill := _replaced_bill(payment)):
            _promise(payment, bill, today=today)


def _replaced_bill(payment: Item) -> Item | None:
    """Return the replaced bill that the transfer quotes, or whose very amount it has."""
    bills = items.on_account(payment.contract_id).filter(kind=Item.Kind.BILL)
    quoted = references.quoted_in(payment.reference).invoices
    crossed = Q(
        amount=-payment.amount, entry__reversal__date__gte=payment.due_date - CROSSES_WITHIN
    )
    meant = bills.filter(Q(reference__in=quoted) if quoted else crossed)
    return meant.filter(entry__reversal__isnull=False).last()


def _promise(payment: Item, bill: Item, *, today: date) -> None:
    contract, day = payment.contract, deadlines.refund_by(today)
    items.keep_with_bill(payment, [bill])
    payments.promise_refund(contract, by_date=day, funds=[payment])
    account = contract.refund_account
    note = Note(
        subject=Message("You have paid more than your corrected bill asks for"),
        paragraphs=[
            Message(
                "We have received {paid} € for bill {number}, which we have since corrected. "
                "That leaves {amount} € in your favour.",
                paid=-payment.amount,
                number=bill.reference,
                amount=-payment.open_amount,
            ),
            Message(
                "We will pay the amount into your account {iban} by {day}.",
                iban=masked_iban(account.iban),
                day=day,
            )
            if account
            else Message(
                "Please tell us your IBAN, so that we can pay you the amount by {day}.", day=day
            ),
        ],
    )
    post.write(contract, note, today=today)
