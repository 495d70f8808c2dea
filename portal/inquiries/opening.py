"""New requests: a customer's own, one that staff record for them, or a thread that we begin."""

from collections.abc import Sequence
from datetime import datetime

from django.db import transaction
from django.utils import timezone

from portal.base import numbers
from portal.customers import inbox
from portal.customers.models import Customer, User
from portal.documents.notes import Note
from portal.inquiries import disputes, kinds, threads, wording
from portal.inquiries.attachments import Checked
from portal.inquiries.kinds import Kind, Outcome
from portal.inquiries.models import Inquiry
from portal.ledger import fees
from portal.rules.messages import Message, Refusal
from portal.tariffs.models import Fee


@transaction.atomic
def submit(
    inquiry: Inquiry, text: str, *, files: Sequence[Checked] = (), by: User | None, now: datetime
) -> Inquiry:
    """`inquiry` is unsaved. Its time to answer runs from its `received_date`."""
    today = timezone.localdate(now)
    Customer.objects.select_for_update(no_key=True).get(pk=inquiry.customer_id)
    _check(inquiry, text)
    if inquiry.received_date > today:
        raise Refusal("The day of receipt cannot be in the future.")
    remarks: list[Message] = []
    if supply := inquiry.supply:
        remarks += filter(
            None, [wording.to_know(inquiry.kind, supply, today=inquiry.received_date)]
        )
        if inquiry.kind == Kind.METER_TEST:
            inquiry.shown_fee = fees.price(
                supply.contract, Fee.Kind.METER_TEST, today=inquiry.received_date
            )
    if inquiry.invoice and inquiry.kind == Kind.OBJECTION:
        remarks += disputes.hold(inquiry.invoice, today=today)
    _save(inquiry)
    threads.receive(inquiry, text, files=files, by=by, now=now, received_date=inquiry.received_date)
    inquiry.refresh_from_db()
    receipt = Message(
        "Thank you. Your request reached us on {day}. You will hear from us by {due}.",
        day=inquiry.received_date,
        due=inquiry.due_date,
    )
    note = Note(
        subject=threads.subject_of(inquiry),
        paragraphs=[receipt, *remarks],
        facts=wording.facts(inquiry),
        link=threads.link_to(inquiry),
    )
    inbox.notify(inquiry.customer, note, today=today)
    return inquiry


@transaction.atomic
def write_to(customer: Customer, text: str, *, by: User | None, now: datetime) -> Inquiry:
    inquiry = begin(Inquiry(customer=customer, kind=Kind.MESSAGE), now=now)
    threads.answer(inquiry, [text], by=by, now=now)
    return inquiry


def begin(inquiry: Inquiry, *, now: datetime) -> Inquiry:
    """Save a thread of our own, for the caller to write its first post."""
    inquiry.channel, inquiry.received_date = Inquiry.Channel.OURS, timezone.localdate(now)
    return _save(inquiry)


def _save(inquiry: Inquiry) -> Inquiry:
    inquiry.number = numbers.draw_unused(Inquiry, "number", lambda count: f"K{400_000 + count}")
    inquiry.save()
    return inquiry


def _check(inquiry: Inquiry, text: str) -> None:
    rules = kinds.rules_of(inquiry)
    for name in ("supply", "invoice", "amount", "start_date"):
        if name not in rules.needs:
            setattr(inquiry, name, None)
        elif not getattr(inquiry, name):
            label = Inquiry._meta.get_field(name).verbose_name  # type: ignore[union-attr]
            raise Refusal("This kind of request needs: {field}.", field=label)
    if rules.needs_text and not text.strip():
        raise Refusal("Please describe the request.")
    alike = inquiry.customer.inquiries.filter(
        kind=inquiry.kind, supply=inquiry.supply, invoice=inquiry.invoice
    )
    if inquiry.kind == Kind.OBJECTION:  # a second one would hold a decided bill back again
        earlier = alike.exclude(outcome=Outcome.TAKEN_BACK)
    elif rules.outcomes and rules.needs:
        earlier = alike.filter(outcome="")
    else:  # a double click
        earlier = alike.filter(received_date=inquiry.received_date, posts__text=text)
    if twin := earlier.first():
        raise Refusal("We already have this as request {number}.", number=twin.number)
