"""The consumption history as a file, and on its way to someone whom the customer names."""

from dataclasses import dataclass
from datetime import date
from decimal import Decimal
from typing import Any

from django.db import transaction

from portal.base import snapshots
from portal.base.text import say
from portal.contracts import locking
from portal.contracts.models import Supply
from portal.customers import inbox
from portal.documents import issuing, outbox, printing
from portal.documents.addressee import Addressee
from portal.documents.models import Document
from portal.documents.notes import Note
from portal.formats.tables import writer
from portal.inquiries.models import Dispatch
from portal.journeys.service import consumption
from portal.ledger import fees
from portal.rules.messages import Message, Refusal
from portal.tariffs.models import Fee

TITLE = Message("Consumption history")
TEMPLATE = "service/history.html"
HEADS = (
    Message("First day"),
    Message("Last day"),
    Message("Meter number"),
    Message("Meter register"),
    Message("kWh"),
    Message("Based on"),
)
MOST_A_DAY = 3  # so that nobody floods a stranger in our name


@dataclass(frozen=True, kw_only=True)
class Recipient:
    """With an email address, or else with a postal one."""

    name: str
    email: str = ""
    street: str = ""
    postcode: str = ""
    city: str = ""

    def __str__(self) -> str:
        return f"{self.name}, " + (self.email or f"{self.street}, {self.postcode} {self.city}")


def as_csv(supply: Supply) -> bytes:
    rows: list[list[writer.Value]] = [[say(head) for head in HEADS]]
    for row in consumption.history(supply):
        days = row.period.first, row.period.last
        rows.append([*days, row.meter, row.register, row.kwh.normalize(), say(row.basis)])
    return writer.as_csv(rows)


def as_pdf(supply: Supply, *, today: date) -> bytes:
    to = supply.contract.customer.addressee()
    frame = {"title": TITLE, "issue_date": today, "to": to}
    return issuing.render_unfiled(TEMPLATE, snapshots.take(frame | _content(supply)))


def sending_fee(supply: Supply, *, today: date) -> Decimal:
    return fees.flat_fee(supply.contract, Fee.Kind.HISTORY, today=today)


@transaction.atomic
def send(supply: Supply, recipient: Recipient, *, shown_fee: Decimal, today: date) -> None:
    """The customer gets a copy in their inbox, and is told."""
    contract, customer = supply.contract, supply.contract.customer
    locking.lock_contract(contract.pk)
    sent = supply.dispatches.filter(kind=Dispatch.Kind.HISTORY, date=today)
    if sent.filter(recipient=str(recipient)).exists():
        raise Refusal("We have already sent it to this address today.")
    if sent.count() >= MOST_A_DAY:
        raise Refusal("We send it to at most {count} addresses a day.", count=MOST_A_DAY)
    content = _content(supply)
    if not content["rows"]:
        raise Refusal("We have no consumption on file yet.")
    fee = sending_fee(supply, today=today)
    fees.require_shown(fee, shown_fee)
    lines = (recipient.name, recipient.street, f"{recipient.postcode} {recipient.city}".strip())
    to = Addressee(
        greeting=Message("Dear Sir or Madam,"),
        language=customer.language,
        email=recipient.email,
        lines=tuple(filter(None, lines)),
    )
    why = Message("{name} has asked us to send you this consumption history.", name=customer.name)
    document = issuing.issue(
        Document.Kind.LETTER,
        title=TITLE,
        to=to,
        template=TEMPLATE,
        content=content | {"why": why},
        today=today,
    )
    if recipient.email:
        outbox.queue(Note(subject=TITLE, paragraphs=[why]), to=to, attachments=[document])
    else:
        printing.queue(document)
    supply.dispatches.create(
        kind=Dispatch.Kind.HISTORY, date=today, document=document, recipient=str(recipient)
    )
    inbox.file(customer, [document], reference=contract.number)
    told = Message("We are sending your consumption history to {name}.", name=str(recipient))
    inbox.notify(customer, Note(subject=TITLE, paragraphs=[told]), today=today)
    if fee:
        fees.charge(contract, Fee.Kind.HISTORY, today=today)


def _content(supply: Supply) -> dict[str, Any]:
    """Without the customer and contract numbers, with which a stranger could cancel."""
    return {
        "address": supply.point.address,
        "malo_id": supply.point.malo_id,
        "heads": HEADS,
        "rows": consumption.history(supply),
    }
