"""When new prices, new terms or a new supplier can bind a contract, §41(5) and (6) EnWG."""

from datetime import date, timedelta
from enum import StrEnum

from portal.rules.deadlines.counting import (
    after_receipt,
    first_of_month_from,
    latest,
)
from portal.rules.deadlines.term import current_term_end, guarantee_end
from portal.rules.messages import Refusal
from portal.rules.periods import DAY, Span, Unit
from portal.rules.terms import Agreement, Guarantee, Terms, Transfer

PRICE_NOTICE_HOUSEHOLDS = Span(1, Unit.MONTHS)
PRICE_NOTICE_OTHERS = Span(2, Unit.WEEKS)
# Between writing a notice and its leaving the house.
TIME_TO_PRINT = timedelta(days=4)
TIME_TO_MAIL = timedelta(days=1)
# A letter for a day that is still far off waits, so that it is not forgotten by then.
WRITE_AHEAD = timedelta(weeks=4)


class Change(StrEnum):
    PRICE = "price"  # the price sheet's own prices, up or down
    PASSED_THROUGH_RISE = "passed_through_rise"  # of the balance of all passed-through parts
    PASSED_THROUGH_FALL = "passed_through_fall"
    VAT = "vat"
    TERMS = "terms"
    TRANSFER = "transfer"


def needs_notice(terms: Terms, change: Change) -> bool:
    """A change that needs notice also lets the customer leave."""
    if change == Change.PASSED_THROUGH_RISE:
        return terms.passed_through_rises_need_notice
    return change not in (Change.VAT, Change.PASSED_THROUGH_FALL)


def needs_letter(terms: Terms, change: Change) -> bool:
    """Whether the notice goes by post even to a customer who chose email."""
    is_price = change in (Change.PRICE, Change.PASSED_THROUGH_RISE)
    return is_price and terms.price_change_by_letter and needs_notice(terms, change)


def earliest_change(
    agreement: Agreement,
    change: Change,
    *,
    sent_date: date,
    by_post: bool,
    wished_date: date | None = None,
) -> date:
    """The first day, not before the wished one, on which the change can apply."""
    if not needs_notice(agreement.terms, change):
        return first_permitted_day(agreement, change, wished_date or sent_date)
    day = _notice_end(agreement, change, sent_date, by_post) + DAY
    return first_permitted_day(agreement, change, max(day, wished_date or day))


def send_change_by(
    agreement: Agreement, change: Change, *, effective_date: date, by_post: bool
) -> date | None:
    """The last day to send the notice, or None if the change needs none."""
    permitted_date = first_permitted_day(agreement, change, effective_date)
    if permitted_date != effective_date:
        raise Refusal(
            "The contract does not allow this change on {day}. The next possible day is {next}.",
            day=effective_date,
            next=permitted_date,
        )
    if not needs_notice(agreement.terms, change):
        return None
    return latest(
        lambda sent_date: _notice_end(agreement, change, sent_date, by_post),
        by=effective_date - DAY,
    )


def dispatch_date(written_date: date, *, by_post: bool) -> date:
    """Return the day by which a notice has left the house."""
    return written_date + (TIME_TO_PRINT if by_post else TIME_TO_MAIL)


def write_change_by(send_by_date: date) -> date:
    """Return the last day to write a notice, so that even a printed one is sent in time."""
    return send_by_date - TIME_TO_PRINT


def write_changes_through(today: date) -> date:
    """Return the latest sending deadline whose notices are written today."""
    return today + WRITE_AHEAD


def first_permitted_day(agreement: Agreement, change: Change, day: date) -> date:
    """The first day from `day` on that guarantee and terms leave open, notice aside."""
    terms = agreement.terms
    match change:
        case Change.VAT:
            return day
        case Change.TRANSFER:
            if terms.transfer == Transfer.NOT_ALLOWED:
                raise Refusal("These terms do not allow a transfer to another supplier.")
            return day
        case Change.TERMS:
            return first_of_month_from(day) if terms.terms_change_on_first_of_month else day
        case Change.PRICE:
            day = _past(guarantee_end(agreement), day)
            if not terms.price_change_in_first_term:
                day = _past(agreement.first_term_end_date, day)
            if terms.price_change_only_at_renewal:
                day = _past(current_term_end(agreement, on=day - DAY), day)
        case _ if terms.guarantee == Guarantee.FIXED:
            day = _past(guarantee_end(agreement), day)
    if terms.price_change_on_first_of_month and needs_notice(terms, change):
        return first_of_month_from(day)
    return day


def fall_counts(day: date, *, on: date, is_settled: bool) -> bool:
    """Return whether a fall in the charges inside a price, from `day`, obliges a new calculation.

    One for the new year does so only once all of that year's rates are known (§5a(1) StromGVV,
    which special contracts' terms copy).
    """
    return is_settled or day.year == on.year


def _past(last_date: date | None, day: date) -> date:
    return max(day, last_date + DAY) if last_date else day


def _notice_end(agreement: Agreement, change: Change, sent_date: date, by_post: bool) -> date:
    by_post = by_post or needs_letter(agreement.terms, change)
    spans = _notices(agreement, change)
    return after_receipt(sent_date, *spans, by_post=by_post, state=agreement.state)


def _notices(agreement: Agreement, change: Change) -> list[Span]:
    terms = agreement.terms
    if change == Change.TERMS:
        return [terms.terms_notice]
    if change == Change.TRANSFER:
        return [terms.transfer_notice]
    if agreement.is_household:
        return [terms.price_notice_households, PRICE_NOTICE_HOUSEHOLDS]
    return [terms.price_notice_others, PRICE_NOTICE_OTHERS]
