"""Where the law gives customers more than a set of terms does."""

from collections.abc import Iterator

from portal.rules.arrears.disconnection import DISCONNECTION_ANNOUNCEMENT, DISCONNECTION_THREAT
from portal.rules.arrears.threshold import DISCONNECTION_AMOUNT, DISCONNECTION_INSTALMENTS
from portal.rules.deadlines.bills import SHORTEST_PAYMENT_TERM
from portal.rules.deadlines.changes import PRICE_NOTICE_HOUSEHOLDS, PRICE_NOTICE_OTHERS
from portal.rules.deadlines.counting import usual_days
from portal.rules.deadlines.moves import HOUSEHOLD_NOTICE
from portal.rules.deadlines.term import CONSUMER_TERM_MONTHS, LIMITS
from portal.rules.messages import Message
from portal.rules.periods import Span
from portal.rules.terms import NoticeTo, Terms


def overridden_by_law(terms: Terms, *, for_consumers: bool) -> list[Message]:
    """Any tariff has households: a business that uses up to 10,000 kWh is one (§3 EnWG)."""
    return [
        *(_for_consumers(terms) if for_consumers else ()),
        *_for_households(terms),
        *_for_everyone(terms),
    ]


def _for_consumers(terms: Terms) -> Iterator[Message]:
    cap = terms.max_months_from_conclusion
    is_capped = cap and cap <= CONSUMER_TERM_MONTHS
    if (terms.first_term_months or 0) >= CONSUMER_TERM_MONTHS and not is_capped:
        yield Message(
            "A consumer's first term ends 24 months after the contract is concluded at the "
            "latest, even if supply starts later (§309 Nr. 9 BGB)."
        )
    if terms.renewal_months:
        yield Message(
            "A consumer's contract does not renew for a fixed term: it becomes open-ended "
            "(§309 Nr. 9 BGB)."
        )
    if _shorter(LIMITS.notice, terms.notice):
        yield Message("A consumer's notice period is one month at most (§309 Nr. 9 BGB).")
    if terms.notice_to == NoticeTo.MONTH_END:
        yield Message(
            "Outside the first term a consumer can cancel to any day, not only to the end of a "
            "month (§309 Nr. 9 BGB)."
        )


def _for_households(terms: Terms) -> Iterator[Message]:
    if _shorter(terms.price_notice_households, PRICE_NOTICE_HOUSEHOLDS):
        yield Message("Households learn of a price change at least a month ahead (§41(5) EnWG).")
    if terms.move_notice and _shorter(HOUSEHOLD_NOTICE, terms.move_notice):
        yield Message("A household that moves can cancel on six weeks' notice (§41b(5) EnWG).")
    if (terms.disconnection_amount or 0) < DISCONNECTION_AMOUNT or (
        terms.disconnection_instalments or 0
    ) < DISCONNECTION_INSTALMENTS:
        yield Message(
            "A household is disconnected only for arrears of at least two instalments and at "
            "least 100 euros (§41f EnWG)."
        )
    if _shorter(terms.disconnection_threat, DISCONNECTION_THREAT):
        yield Message("A household is warned four weeks before a disconnection (§41f EnWG).")
    announcement = terms.disconnection_announcement
    if not announcement or _shorter(announcement, DISCONNECTION_ANNOUNCEMENT):
        yield Message(
            "A household is told the day of a disconnection by letter, eight working days ahead "
            "(§41f EnWG)."
        )


def _for_everyone(terms: Terms) -> Iterator[Message]:
    if _shorter(terms.price_notice_others, PRICE_NOTICE_OTHERS):
        yield Message("Businesses learn of a price change at least two weeks ahead (§41(5) EnWG).")
    if _shorter(terms.payment_term, SHORTEST_PAYMENT_TERM):
        yield Message("Nothing falls due earlier than two weeks after receipt (§40c(1) EnWG).")


def _shorter(span: Span, other: Span) -> bool:
    return usual_days(span) < usual_days(other)
