"""Ends a request that needs a decision, with all that follows from it."""

from collections.abc import Sequence
from datetime import datetime

from django.db import transaction
from django.db.models import F
from django.utils import timezone

from portal.contracts import locking, succession
from portal.contracts.models import Supply
from portal.customers.models import User
from portal.documents.notes import Words
from portal.inquiries import disputes, kinds, threads, wording
from portal.inquiries.kinds import Kind, Outcome
from portal.inquiries.models import Inquiry, Post
from portal.ledger import adjusting
from portal.rules.messages import Message, Refusal
from portal.supplier import worklist

VERDICTS = {
    Outcome.GRANTED: Message("We have looked into your request, and we grant it."),
    Outcome.PARTLY: Message("We have looked into your request, and we grant it in part."),
    Outcome.REFUSED: Message(
        "We have looked into your request. We are sorry that we cannot grant it."
    ),
}


@transaction.atomic
def decide(
    inquiry: Inquiry, outcome: Outcome, *, reason: str, by: User | None, now: datetime
) -> Post:
    """§111a EnWG: a complaint refused, even in part, gets reasons and the way to appeal."""
    inquiry, today = undecided(inquiry), timezone.localdate(now)
    rules, is_granted = kinds.rules_of(inquiry), outcome == Outcome.GRANTED
    if outcome not in rules.outcomes or outcome not in VERDICTS:
        raise Refusal("This request cannot end that way.")
    if not is_granted and not reason.strip():
        raise Refusal("Please give the reasons.")
    paragraphs: list[Words] = [VERDICTS[outcome], *filter(None, [reason])]
    if inquiry.invoice:
        item = disputes.lift(inquiry.invoice)
        if is_granted and disputes.unpaid(inquiry.invoice):
            raise Refusal(
                "Correct the bill or write it off first, or it would be collected as it is."
            )
        paragraphs += disputes.ask_again(item, today=today)
    if is_granted and inquiry.supply:
        supply = locking.locked_supply(inquiry.supply)
        if inquiry.amount:
            adjusting.set_amount(supply, inquiry.amount, today=today)
            paragraphs.append(Message("The new instalments and their dates follow separately."))
        if inquiry.kind == Kind.SELF_READING:
            paragraphs += _take_over_reading(supply)
    if rules.is_complaint and not is_granted:
        paragraphs.append(wording.arbitration())
    return conclude(inquiry, outcome, paragraphs, by=by, now=now)


@transaction.atomic
def take_back(inquiry: Inquiry, *, by: User | None) -> None:
    """At the customer's wish, `by` staff or themselves. A held bill is due as it was before."""
    inquiry = undecided(inquiry)
    if by is None and not may_take_back(inquiry):
        raise Refusal("To take back a meter test, please write to us or phone us.")
    if inquiry.invoice:
        disputes.lift(inquiry.invoice)
    inquiry.outcome = Outcome.TAKEN_BACK
    inquiry.save()
    threads.settle(inquiry, by=by)


def may_take_back(inquiry: Inquiry) -> bool:
    """Only staff know whether a meter has already gone to be tested."""
    return kinds.awaits_decision(inquiry) and inquiry.kind != Kind.METER_TEST


def undecided(inquiry: Inquiry) -> Inquiry:
    inquiry = threads.locked(inquiry)
    if not kinds.awaits_decision(inquiry):
        raise Refusal("Request {number} awaits no decision.", number=inquiry.number)
    return inquiry


def conclude(
    inquiry: Inquiry,
    outcome: Outcome,
    paragraphs: Sequence[Words],
    *,
    by: User | None,
    now: datetime,
) -> Post:
    inquiry.outcome = outcome
    inquiry.save()
    return threads.answer(inquiry, paragraphs, by=by, now=now)


def _take_over_reading(supply: Supply) -> list[Message]:
    for each in [supply, *succession.followers(supply)]:
        each.is_read_by_us = True
        each.save()
    # The daily job does this in place of asking, so it misses a reading that was already asked for.
    if asked := supply.reading_requests.filter(for_date=F("supply__period_last_date")).first():
        cause = Message("The customer has objected to reading the meter. Have it read.")
        worklist.add(worklist.Kind.METER_TO_READ, supply, cause=cause, due_date=asked.for_date)
    return [Message("From now on we read your meter. We announce each visit a week ahead.")]
