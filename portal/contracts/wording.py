"""A contract's key terms in plain words, as the law leaves them."""

from datetime import date

from portal.rules import deadlines
from portal.rules.messages import Message
from portal.rules.periods import DAY, Span, Unit
from portal.rules.terms import Agreement, Guarantee, NoticeTo


def key_terms(agreement: Agreement, *, on: date) -> list[tuple[Message, Message]]:
    """Return the term, notice and price guarantee, each as a label and a text.

    The order's summary, the confirmation, the bill and the portal all show them.
    """
    return [
        (Message("Contract term"), term(agreement, on=on)),
        (Message("Notice"), notice(agreement, on=on)),
        (Message("Price guarantee"), guarantee(agreement, on=on)),
    ]


def term(agreement: Agreement, *, on: date | None = None) -> Message:
    """Describe the term that runs on that day, or else the first."""
    first_end, months = agreement.first_term_end_date, agreement.terms.renewal_months
    if first_end is None:
        return Message("Open-ended, with no minimum term")
    end_date = deadlines.current_term_end(agreement, on=on or first_end)
    if end_date is None:
        return Message("Open-ended. The minimum term ended on {day}", day=first_end)
    if months and deadlines.current_term_end(agreement, on=end_date + DAY):
        return Message(
            "Until {day}, then renewed by {span} at a time",
            day=end_date,
            span=Span(months, Unit.MONTHS),
        )
    return Message("At least until {day}, then open-ended", day=end_date)


def notice(agreement: Agreement, *, on: date) -> Message:
    """Describe the notice period on this day, and the one after the term if that differs."""
    now, end_date = _notice(agreement, on), deadlines.current_term_end(agreement, on=on)
    later = _notice(agreement, end_date + DAY) if end_date else now
    if (later.template, later.values) == (now.template, now.values):
        return now
    return Message("{now}. After that: {later}", now=now, later=later)


def _notice(agreement: Agreement, on: date) -> Message:
    span, to = deadlines.notice_in_force(agreement, on=on)
    if to == NoticeTo.TERM_END:
        return Message("{span} to the end of the term", span=span)
    if to == NoticeTo.MONTH_END:
        return Message("{span} to the end of a month", span=span)
    return Message("{span}, at any time", span=span)


def guarantee(agreement: Agreement, *, on: date) -> Message:
    """Describe the price guarantee that applies on this day."""
    end_date = deadlines.guarantee_end(agreement)
    if end_date is None or end_date < on:
        return Message("None. We tell you of a price change in good time, and you may then leave.")
    if agreement.terms.guarantee == Guarantee.FIXED:
        return Message("Fixed price until {day}, apart from VAT", day=end_date)
    return Message(
        "Our own prices are fixed until {day}. Taxes, levies and charges that "
        "we pass on can change.",
        day=end_date,
    )
