"""Corrects issued bills: each is reversed, and a new one takes its place."""

from datetime import date
from decimal import Decimal

from django.db import transaction
from django.urls import reverse

from portal.base.links import absolute_url
from portal.billing import drafting, issuing, printed
from portal.billing.issuing import Occasion
from portal.billing.models import Bill
from portal.contracts import signing
from portal.contracts.models import Supply
from portal.customers import inbox
from portal.documents.models import Document
from portal.documents.notes import Link, Note
from portal.ledger import invoicing
from portal.metering.models import Reading
from portal.rules import deadlines
from portal.rules.messages import Message, Refusal


@transaction.atomic
def correct(supply: Supply, *, since: date, reason: Message, occasion: Occasion) -> list[Bill]:
    """Redo the bill that covers `since` and all after it, as each opens where the last closed."""
    supply = signing.locked_supply(supply)
    wrong = list(Bill.objects.standing_of(supply).filter(last_date__gte=since))
    if not wrong:
        raise Refusal("No bill covers {day} or a later day.", day=since)
    limit = deadlines.correctable_from(occasion.today)
    if wrong[0].last_date < limit:
        raise Refusal("A correction reaches back three years, to {day}, at most.", day=limit)
    reversals = [_reverse(bill, occasion) for bill in wrong]
    Reading.objects.filter(
        meter__point=supply.point,
        date__in=[bill.last_date for bill in wrong],
        source__in=Reading.DERIVED,
    ).update(status=Reading.Status.REPLACED)
    right = [
        issuing.record(
            drafting.draft(supply, bill.period, catalog=occasion.catalog),
            occasion,
            opens_next_period=bill is wrong[-1],
            replaces=bill,
        )[0]
        for bill in wrong
    ]
    customer, note = supply.contract.customer, _note(wrong, right, reason)
    letter = inbox.letter(customer, note, today=occasion.today)
    enclosures = [letter, *map(issuing.document_of, right), *reversals]
    inbox.deliver(customer, enclosures, cover=note, reference=supply.contract.number)
    return right


def annul(supply: Supply, *, today: date) -> list[Document]:
    """Reverse all of a supply's bills for good. Returns the reversals, for the caller to send."""
    occasion = Occasion.on(today)
    reversals = [_reverse(bill, occasion) for bill in Bill.objects.standing_of(supply)]
    supply.open_period_from(supply.first_date)
    supply.save()
    return reversals


def _reverse(bill: Bill, occasion: Occasion) -> Document:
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
