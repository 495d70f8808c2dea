"""The bill, its reversal and the mail that carries it."""

from typing import Any

from django.urls import reverse

from portal.base.identifiers import spaced_iban
from portal.base.text import absolute_url
from portal.billing.models import Bill
from portal.billing.printed import payment
from portal.billing.printed.payment import Outcome
from portal.documents import issuing
from portal.documents.models import Document
from portal.documents.notes import Link, Note, Words
from portal.ledger.arrangements import Way
from portal.ledger.invoicing import Total, Totals
from portal.ledger.models import Invoice
from portal.rules.messages import Message
from portal.supplier.models import Supplier


def issue(bill: Bill, body: dict[str, Any], outcome: Outcome) -> Document:
    return issuing.issue(
        Document.Kind.BILL,
        title=_title(bill),
        to=bill.supply.contract.customer.addressee(),
        template="bills/bill.html",
        content={
            **body,
            "invoice": _invoice(bill.invoice),
            "replaces": _invoice(bill.replaces.invoice) if bill.replaces else None,
            "outcome": outcome,
            "headline": payment.headline(outcome.arrangement),
            "next_step": payment.next_step(outcome.arrangement),
        },
        today=bill.invoice.issue_date,
    )


def issue_reversal(reversal: Invoice, bill: Bill) -> Document:
    """The document that cancels a bill."""
    contract, point = bill.supply.contract, bill.supply.point
    return issuing.issue(
        Document.Kind.BILL,
        title=Message("Reversal {number}", number=reversal.number),
        to=contract.customer.addressee(),
        template="bills/reversal.html",
        content={
            "customer_number": contract.customer.number,
            "contract_number": contract.number,
            "invoice": _invoice(reversal),
            "reverses": _invoice(bill.invoice),
            "period": bill.period,
            "kwh": bill.kwh,
            "point": {"address": point.address, "malo_id": point.malo_id},
        },
        today=reversal.issue_date,
    )


def cover(bill: Bill, outcome: Outcome) -> Note:
    arrangement, schedule = outcome.arrangement, outcome.schedule
    facts: list[tuple[Words, object]] = [
        (payment.headline(arrangement), Message("{amount} €", amount=arrangement.amount))
    ]
    if arrangement.way == Way.TRANSFER:
        facts += [
            (Message("IBAN"), spaced_iban(Supplier.get().iban)),
            (Message("Payment reference"), f"{bill.invoice.number} {bill.supply.contract.number}"),
        ]
    if schedule and schedule.dates:
        label = Message("Your instalment from {day}", day=schedule.dates[0])
        facts.append((label, Message("{amount} €", amount=schedule.amount)))
    estimate = Message("We had to estimate your meter reading. The bill says why and how.")
    return Note(
        subject=_title(bill),
        paragraphs=[
            Message(
                "Your electricity bill for {address} is attached. From {first} to {last} you "
                "used {kwh} kWh.",
                address=bill.supply.point.address,
                first=bill.first_date,
                last=bill.last_date,
                kwh=bill.kwh.normalize(),
            ),
            *([estimate] if bill.is_estimated else []),
        ],
        facts=facts,
        closing=[payment.next_step(arrangement)],
        link=Link(Message("Open your documents"), absolute_url(reverse("inbox"))),
    )


def _title(bill: Bill) -> Message:
    if bill.replaces_id:
        return Message("Corrected electricity bill {number}", number=bill.invoice.number)
    if bill.is_final:
        return Message("Final electricity bill {number}", number=bill.invoice.number)
    return Message("Electricity bill {number}", number=bill.invoice.number)


def _invoice(invoice: Invoice) -> dict[str, Any]:
    totals = Totals.of(invoice)
    names = ("number", "issue_date", "due_date", "net", "vat", "gross", "prepaid", "balance")
    return {name: getattr(invoice, name) for name in names} | {
        "balance_net": invoice.net - sum(total.net for total in totals.prepaid),
        "balance_vat": invoice.vat - sum(total.vat for total in totals.prepaid),
        "charged_by_rate": [_with_gross(total) for total in totals.charged],
        "prepaid_by_rate": [_with_gross(total) for total in totals.prepaid],
    }


def _with_gross(total: Total) -> dict[str, Any]:
    return vars(total) | {"gross": total.net + total.vat}
