"""Carries out a correction: reverses bills, issues new ones, and tells each customer once."""

from collections import defaultdict
from collections.abc import Sequence
from dataclasses import dataclass, field
from decimal import Decimal

from django.urls import reverse

from portal.base.links import absolute_url
from portal.billing import drafting, issuing, printed
from portal.billing.issuing import Occasion
from portal.billing.models import Bill
from portal.contracts.models import Supply
from portal.customers import inbox
from portal.documents.models import Document
from portal.documents.notes import Link, Note
from portal.ledger import invoicing
from portal.metering.models import Reading
from portal.rules.messages import Message


@dataclass
class Redone:
    """What one correction did on one account."""

    wrong: list[Bill] = field(default_factory=list)
    right: list[Bill] = field(default_factory=list)
    reversals: list[Document] = field(default_factory=list)


class Correction:
    """One event, however many bills it reverses. Callers hold the locks, in one transaction."""

    def __init__(self, reason: Message, occasion: Occasion) -> None:
        self.reason, self.occasion = reason, occasion
        self._by_account: dict[int, Redone] = defaultdict(Redone)

    def redo(self, supply: Supply, wrong: Sequence[Bill]) -> list[Bill]:
        """Replace a supply's latest bills, given oldest first. `supply` is loaded in full."""
        redone = self._by_account[supply.contract.account_id]
        redone.wrong += wrong
        redone.reversals += [reverse_bill(bill, self.occasion) for bill in wrong]
        Reading.objects.filter(
            meter__point=supply.point,
            date__in=[bill.last_date for bill in wrong],
            source__in=Reading.DERIVED,
        ).update(status=Reading.Status.REPLACED)
        right = [
            issuing.record(
                drafting.draft(supply, bill.period, catalog=self.occasion.catalog),
                self.occasion,
                opens_next_period=bill is wrong[-1],
                replaces=bill,
            )[0]
            for bill in wrong
        ]
        redone.right += right
        return right

    def finish(self) -> list[Bill]:
        """Settle each account, and send its letter. Return all new bills."""
        for redone in self._by_account.values():
            contract = redone.right[-1].supply.contract
            note = _note(redone.wrong, redone.right, self.reason)
            letter = inbox.letter(contract.customer, note, today=self.occasion.today)
            enclosures = [letter, *map(issuing.document_of, redone.right), *redone.reversals]
            inbox.deliver(contract.customer, enclosures, cover=note, reference=contract.number)
        return [bill for redone in self._by_account.values() for bill in redone.right]


def reverse_bill(bill: Bill, occasion: Occasion) -> Document:
    reversal = invoicing.reverse(bill.invoice, today=occasion.today, by_id=occasion.by_id)
    bill.reversed_date = occasion.today
    bill.save(update_fields=["reversed_date"])
    return printed.issue_reversal(reversal, bill)


def _note(wrong: list[Bill], right: list[Bill], reason: Message) -> Note:
    difference = _gross(right) - _gross(wrong)
    if difference > 0:
        effect = Message("Your electricity costs {amount} € more than billed.", amount=difference)
    elif difference < 0:
        effect = Message("Your electricity costs {amount} € less than billed.", amount=-difference)
    else:
        effect = Message("The total stays the same.")
    return Note(
        subject=Message("We have corrected your electricity bill"),
        paragraphs=[Message("We have worked out your electricity bill again."), reason, effect],
        facts=[
            (
                label,
                Message(
                    "{period}: {kwh} kWh, {amount} €",
                    period=bill.period,
                    kwh=bill.kwh.normalize(),
                    amount=bill.invoice.gross,
                ),
            )
            for old, new in zip(wrong, right, strict=True)
            for label, bill in (
                (Message("Before: {number}", number=str(old)), old),
                (Message("Now: {number}", number=str(new)), new),
            )
        ],
        link=Link(Message("Open your documents"), absolute_url(reverse("inbox"))),
        closing=[
            Message(
                "The earlier bill no longer applies. What you have already paid is counted, and "
                "the new bill says what is left to pay or to refund."
            )
        ],
    )


def _gross(bills: list[Bill]) -> Decimal:
    return sum((bill.invoice.gross for bill in bills), Decimal(0))
