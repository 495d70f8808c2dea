"""Posts from either side, and whose turn it is."""

from collections.abc import Sequence
from datetime import date, datetime, timedelta

from django.db import transaction
from django.urls import reverse
from django.utils import timezone, translation

from portal.base.links import absolute_url
from portal.base.text import say
from portal.customers import inbox
from portal.customers.models import User
from portal.documents.notes import Link, Note, Words
from portal.inquiries import attachments, kinds, wording
from portal.inquiries.attachments import Checked
from portal.inquiries.models import Inquiry, Post
from portal.rules.messages import Message, Refusal
from portal.supplier import worklist

MOST_CHARACTERS = 10_000
MOST_POSTS_A_DAY = 20


def locked(inquiry: Inquiry) -> Inquiry:
    return Inquiry.objects.select_for_update(no_key=True).get(pk=inquiry.pk)


@transaction.atomic
def receive(
    inquiry: Inquiry,
    text: str,
    *,
    files: Sequence[Checked] = (),
    by: User | None,
    now: datetime,
    received_date: date | None = None,
) -> Post:
    """The customer's words, which make it our turn. A date that is already running stays."""
    inquiry = locked(inquiry)
    recent = Post.objects.filter(created_by=by, created_at__gt=now - timedelta(days=1))
    if by and not by.is_staff and recent.count() >= MOST_POSTS_A_DAY:
        raise Refusal("You have written to us many times today. Please phone us, or wait a day.")
    post = inquiry.posts.create(is_ours=False, text=text, created_at=now, created_by=by)
    if inquiry.due_date is None:
        inquiry.due_date = kinds.rules_of(inquiry).due_date(
            received_date or timezone.localdate(now)
        )
        inquiry.save()
    cause = Message("{name} is waiting for an answer.", name=inquiry.customer.name)
    worklist.add(worklist.Kind.INQUIRY, inquiry, cause=cause, due_date=inquiry.due_date)
    attachments.store(post, files)
    return post


@transaction.atomic
def answer(
    inquiry: Inquiry,
    paragraphs: Sequence[Words],
    *,
    by: User | None,
    now: datetime,
    is_interim: bool = False,
) -> Post:
    """Sent by mail or post. Whatever awaits a decision stays on the worklist."""
    inquiry = locked(inquiry)
    customer = inquiry.customer
    note = Note(
        subject=subject_of(inquiry),
        paragraphs=paragraphs,
        facts=wording.facts(inquiry),
        link=link_to(inquiry),
    )
    letter = inbox.write(customer, note, reference=inquiry.number, today=timezone.localdate(now))
    with translation.override(customer.language):
        text = "\n\n".join(map(say, paragraphs))
    if not (is_interim or kinds.awaits_decision(inquiry)):
        settle(inquiry, by=by)
    return inquiry.posts.create(
        is_ours=True, text=text, created_at=now, created_by=by, letter=letter
    )


@transaction.atomic
def attach(inquiry: Inquiry, files: Sequence[Checked], *, by: User, now: datetime) -> None:
    """Such as the scan of a letter, or a test report. The customer sees it in the portal."""
    post = inquiry.posts.create(is_ours=True, created_at=now, created_by=by)
    attachments.store(post, files)


@transaction.atomic
def settle(inquiry: Inquiry, *, by: User | None) -> None:
    """Nothing more is expected of us."""
    inquiry = locked(inquiry)
    if kinds.awaits_decision(inquiry):
        raise Refusal("This request still needs a decision.")
    inquiry.due_date = None
    inquiry.save()
    worklist.close(worklist.Kind.INQUIRY, inquiry, by=by)


def subject_of(inquiry: Inquiry) -> Message:
    return Message(
        "{kind} ({number})", kind=Inquiry.Kind(inquiry.kind).label, number=inquiry.number
    )


def link_to(inquiry: Inquiry) -> Link | None:
    url = absolute_url(reverse("inquiry", args=[inquiry.pk]))
    return Link(Message("Read and answer in the portal"), url) if inquiry.customer.user_id else None
