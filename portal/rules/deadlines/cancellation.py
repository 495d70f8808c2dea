"""When a cancellation takes effect. §193 BGB moves none of these days (BGH III ZR 172/04).

An end is the last day of supply. It is the day before the start if nothing is ever supplied.
"""

from dataclasses import dataclass, replace
from datetime import date, timedelta

from portal.rules.deadlines.counting import (
    after,
    after_receipt,
    latest,
    month_end,
    receipt_date,
    usual_days,
)
from portal.rules.deadlines.supply import supply_end
from portal.rules.deadlines.term import LIMITS, consumer_limits, current_term_end
from portal.rules.periods import DAY, Span
from portal.rules.terms import Agreement, NoticeTo

TIME_TO_OBJECT = timedelta(days=4)


@dataclass(frozen=True)
class End:
    end_date: date
    notice_by_date: date


def next_end(agreement: Agreement, *, received_date: date, wished_date: date | None = None) -> End:
    """The first ordinary end, not before the wished day, and the last day to give notice for it."""
    day = max(
        _notice_end(agreement, received_date), wished_date or date.min, agreement.start_date - DAY
    )
    end_date = current_term_end(agreement, on=day)
    if end_date is None:
        end_date = month_end(day) if _open_notice_to(agreement) == NoticeTo.MONTH_END else day
    return End(end_date, latest(lambda given: _notice_end(agreement, given), by=end_date))


def notice_in_force(agreement: Agreement, *, on: date) -> tuple[Span, NoticeTo]:
    """The rule for a notice received on that day, as the bill states it (§40(2) Nr. 4 EnWG)."""
    span = min(_notices(agreement), key=usual_days)
    if current_term_end(agreement, on=_notice_end(agreement, on)):
        return span, NoticeTo.TERM_END
    return span, _open_notice_to(agreement)


def end_on_change(
    agreement: Agreement, *, received_date: date, effective_date: date
) -> date | None:
    """Leaving over new prices or terms, §41(5) EnWG. None if the day they apply from has passed.

    Where the grid operator's lead time carries supply past that day, the change does not bind.
    """
    if received_date > effective_date:
        return None
    return end_for_cause(agreement, received_date=received_date, wished_date=effective_date - DAY)


def end_for_cause(
    agreement: Agreement, *, received_date: date, wished_date: date | None = None
) -> date:
    """Without notice (§314 BGB), but supply cannot end before the grid operator can follow."""
    day = max(wished_date or date.min, agreement.start_date - DAY)
    return supply_end(day, sent_date=received_date)


def end_by_supplier(
    agreement: Agreement, *, sent_date: date, by_post: bool, wished_date: date | None = None
) -> date:
    """The limits that protect a consumer do not free the supplier from its own terms."""
    return next_end(
        replace(agreement, is_consumer=False),
        received_date=receipt_date(sent_date, by_post=by_post, state=agreement.state),
        wished_date=wished_date,
    ).end_date


def terminate_for_arrears_from(agreement: Agreement, *, threat_date: date, by_post: bool) -> date:
    """The first day on which the supplier may terminate, after a threat sent on `threat_date`."""
    span = agreement.terms.termination_threat
    return after_receipt(threat_date, span, by_post=by_post, state=agreement.state) + DAY


def objection_end(received_date: date) -> date:
    """Return until when a declaration waits, so that the holder can say it was not theirs."""
    return received_date + TIME_TO_OBJECT


def _notices(agreement: Agreement) -> list[Span]:
    limits = consumer_limits(agreement)
    return [agreement.terms.notice, limits.notice] if limits else [agreement.terms.notice]


def _notice_end(agreement: Agreement, received_date: date) -> date:
    return min(after(received_date, span, state=agreement.state) for span in _notices(agreement))


def _open_notice_to(agreement: Agreement) -> NoticeTo:
    if agreement.terms.notice_to == NoticeTo.MONTH_END and consumer_limits(agreement) != LIMITS:
        return NoticeTo.MONTH_END
    return NoticeTo.ANY_DAY
