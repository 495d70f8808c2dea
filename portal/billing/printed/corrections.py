"""The letter that carries a correction's bills, and states its one result."""

from collections.abc import Sequence
from decimal import Decimal

from django.urls import reverse

from portal.base.links import absolute_url
from portal.billing.models import Bill
from portal.billing.printed.payment import result_facts
from portal.documents.notes import Link, Note
from portal.ledger.arrangements import Arrangement
from portal.ledger.papers import payment
from portal.rules.messages import Message


def correction_note(
    wrong: Sequence[Bill],
    right: Sequence[Bill],
    result: Arrangement,
    *,
    reason: Message,
    dropped: Decimal,
) -> Note:
    """Return the cover letter of a correction.

    `dropped` is the fees and interest that the correction has taken back.
    """
    paragraphs = [
        Message("We have worked out your electricity bill again."),
        reason,
        _effect(_gross(right) - _gross(wrong)),
    ]
    if dropped:
        paragraphs.append(
            Message(
                "We take back {amount} € of fees and interest, which we had charged on too high "
                "a bill.",
                amount=dropped,
            )
        )
    comparison = [
        row
        for old, new in zip(wrong, right, strict=True)
        for row in (
            (Message("Before: {number}", number=str(old)), _in_brief(old)),
            (Message("Now: {number}", number=str(new)), _in_brief(new)),
        )
    ]
    invoice = right[-1].invoice
    return Note(
        subject=Message("We have corrected your electricity bill"),
        paragraphs=paragraphs,
        facts=[*result_facts(invoice, result), *comparison],
        link=Link(Message("Open your documents"), absolute_url(reverse("inbox"))),
        closing=[
            Message(
                "The earlier bill no longer applies. This result counts all that you have paid "
                "for it, and all that we have paid back."
            ),
            *payment.further_steps(result, invoice.contract),
        ],
    )


def _effect(difference: Decimal) -> Message:
    if difference > 0:
        return Message("Your electricity costs {amount} € more than billed.", amount=difference)
    if difference < 0:
        return Message("Your electricity costs {amount} € less than billed.", amount=-difference)
    return Message("The total stays the same.")


def _in_brief(bill: Bill) -> Message:
    return Message(
        "{period}: {kwh} kWh, {amount} €",
        period=bill.period,
        kwh=bill.kwh.normalize(),
        amount=bill.invoice.gross,
    )


def _gross(bills: Sequence[Bill]) -> Decimal:
    return sum((bill.invoice.gross for bill in bills), Decimal(0))
