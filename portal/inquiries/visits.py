"""A meter reader's visit is announced a week ahead, with one alternative day."""

from datetime import date, datetime

from django.db import transaction
from django.utils import timezone, translation

from portal.base.text import say
from portal.contracts.models import Supply
from portal.customers.models import Customer, User
from portal.inquiries import opening, threads
from portal.inquiries.models import Inquiry
from portal.rules import deadlines
from portal.rules.messages import Message, Refusal
from portal.supplier import worklist
from portal.supplier.models import Supplier


def earliest_date(customer: Customer, *, today: date) -> date:
    """The week counts from when the announcement arrives."""
    return deadlines.earliest_visit(today, by_post=customer.gets_paper, state=Supplier.get().state)


@transaction.atomic
def announce(
    supply: Supply, *, day: date, alternative: date, hours: str, by: User | None, now: datetime
) -> Inquiry:
    """In the thread that waits for an appointment, or else in a new one."""
    customer = supply.contract.customer
    earliest = earliest_date(customer, today=timezone.localdate(now))
    if min(day, alternative) < earliest:
        raise Refusal(
            "The customer must know a week ahead. The earliest day is {day}.", day=earliest
        )
    if day == alternative:
        raise Refusal("The alternative must be another day.")
    waiting = supply.inquiries.filter(kind=Inquiry.Kind.VISIT, due_date__isnull=False).first()
    inquiry = waiting or opening.begin(
        Inquiry(customer=customer, supply=supply, kind=Inquiry.Kind.VISIT), now=now
    )
    inquiry = _book(threads.locked(inquiry), day, alternative=alternative)
    paragraphs = [
        Message("Our meter reader will come on {day}, {hours}.", day=day, hours=hours),
        Message(
            "If that does not suit you, we can come on {day} at the same time. Just let us know.",
            day=alternative,
        ),
        Message("Please make sure that the meter can be reached. Our reader will show an ID card."),
    ]
    threads.answer(inquiry, paragraphs, by=by, now=now)
    return inquiry


def may_switch(inquiry: Inquiry, *, today: date) -> bool:
    if inquiry.visit_date is None or inquiry.alternative_date is None:
        return False
    return today < min(inquiry.visit_date, inquiry.alternative_date)


@transaction.atomic
def take_alternative(inquiry: Inquiry, *, by: User | None, now: datetime) -> None:
    inquiry = threads.locked(inquiry)
    day = inquiry.alternative_date
    if day is None or not may_switch(inquiry, today=timezone.localdate(now)):
        raise Refusal("This day can no longer be chosen. Please write to us or phone us.")
    _book(inquiry, day, alternative=None)
    with translation.override(inquiry.customer.language):
        text = say(Message("Please come on {day} instead.", day=day))
    inquiry.posts.create(is_ours=False, text=text, created_at=now, created_by=by)


def _book(inquiry: Inquiry, day: date, *, alternative: date | None) -> Inquiry:
    inquiry.visit_date, inquiry.alternative_date = day, alternative
    inquiry.save()
    assert inquiry.supply
    cause = Message("The visit is set for {day} ({number}).", day=day, number=inquiry.number)
    worklist.reschedule(worklist.Kind.METER_TO_READ, inquiry.supply, cause=cause, due_date=day)
    return inquiry
