"""Issue the documents of a bill and of its reversal, and write the bill's cover mail."""

from typing import Any

from django.urls import reverse

from portal.base.links import absolute_url
from portal.billing.models import Bill
from portal.billing.printed import estimates, snapshot, supplied
from portal.billing.printed.payment import Outcome, result_facts
from portal.documents.models import Document
from portal.documents.notes import Link, Note
from portal.ledger import papers
from portal.ledger.models import Invoice
from portal.ledger.papers import payment
from portal.rules import bill as calculator
from portal.rules.messages import Message, in_euros


def issue(bill: Bill, body: dict[str, Any], outcome: Outcome) -> Document:
    return papers.issue(
        bill.invoice,
        title=_title(bill),
        template="bills/bill.html",
        content={**body, "schedule": outcome.schedule},
        supplied=supplied.by(snapshot.result_in(body), bill.supply.point),
        arrangement=outcome.arrangement,
        preceding=bill.replaces.invoice if bill.replaces else None,
    )


def issue_reversal(reversal: Invoice, bill: Bill) -> Document:
    """Issue the document that cancels a bill."""
    point = bill.supply.point
    title = Message("Reversal {number}", number=reversal.number)
    note = Message("Reversal {number} of {original}", number=reversal.number, original=str(bill))
    return papers.issue(
        reversal,
        title=title,
        template="bills/reversal.html",
        content={
            "period": bill.period,
            "kwh": bill.kwh,
            "point": {"address": point.address, "malo_id": point.malo_id},
        },
        supplied=supplied.undone(result_of(bill), point, note=note),
        arrangement=None,
        preceding=bill.invoice,
    )


def result_of(bill: Bill) -> calculator.Bill:
    """Return the calculator's result as it was printed on the bill."""
    assert bill.invoice.document is not None  # set in the transaction that issues the bill
    return snapshot.result_in(bill.invoice.document.content)


def cover(bill: Bill, outcome: Outcome) -> Note:
    """Return the mail or letter that goes out with a bill."""
    arrangement, schedule = outcome.arrangement, outcome.schedule
    facts = result_facts(bill.invoice, arrangement)
    if schedule and schedule.dates:
        label = Message("Your instalment from {day}", day=schedule.dates[0])
        facts.append((label, in_euros(schedule.amount)))
    estimate = estimates.notice(result_of(bill))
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
            *(
                [Message("{what} {why}", what=estimate.heading, why=estimate.reason)]
                if estimate
                else []
            ),
        ],
        facts=facts,
        link=Link(Message("Your bill, explained"), absolute_url(reverse("bill", args=[bill.pk]))),
        closing=payment.further_steps(arrangement, bill.invoice.contract),
    )


def _title(bill: Bill) -> Message:
    if bill.replaces_id:
        return Message("Corrected electricity bill {number}", number=bill.invoice.number)
    if bill.is_final:
        return Message("Final electricity bill {number}", number=bill.invoice.number)
    return Message("Electricity bill {number}", number=bill.invoice.number)
