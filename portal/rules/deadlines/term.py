"""How long a contract binds the customer, within the limits of §309 Nr. 9 BGB."""

from dataclasses import dataclass
from datetime import date
from itertools import count

from dateutil.relativedelta import relativedelta

from portal.rules.periods import DAY, Period, Span, Unit
from portal.rules.terms import Agreement, Guarantee, Terms

CONSUMER_TERM_MONTHS = 24  # from conclusion, not from the start of supply (BGH VIII ZR 14/12)


@dataclass(frozen=True)
class ConsumerLimits:
    notice: Span
    renewal_months: int | None  # None: open-ended, and to be ended on any day


LIMITS = ConsumerLimits(Span(1, Unit.MONTHS), None)
OLD_LIMITS = ConsumerLimits(Span(3, Unit.MONTHS), 12)
REFORM_DATE = date(2022, 3, 1)  # Art. 229 §60 EGBGB: older contracts keep the old limits


def consumer_limits(agreement: Agreement) -> ConsumerLimits | None:
    if not agreement.is_consumer:
        return None
    return LIMITS if agreement.concluded_date >= REFORM_DATE else OLD_LIMITS


def first_term_end(
    terms: Terms, *, concluded_date: date, start_date: date, is_consumer: bool
) -> date | None:
    """None if there is no first term, or it would be over before supply starts."""
    ends = [terms.first_term_end_date] if terms.first_term_end_date else []
    if terms.first_term_months:
        ends.append(Period.months_from(start_date, terms.first_term_months).last)
    if not ends:
        return None
    caps = [terms.max_months_from_conclusion, CONSUMER_TERM_MONTHS if is_consumer else None]
    end_date = min(ends + [concluded_date + relativedelta(months=cap) for cap in caps if cap])
    return end_date if end_date >= start_date else None


def current_term_end(agreement: Agreement, *, on: date) -> date | None:
    """The end of the first or renewed term that runs on that day. None: it is open-ended."""
    first_end = agreement.first_term_end_date
    if first_end is None or on <= first_end:
        return first_end
    months = _renewal_months(agreement)
    if not months:
        return None
    ends = (Period.months_from(first_end + DAY, total).last for total in count(months, months))
    return next(end_date for end_date in ends if end_date >= on)


def guarantee_end(agreement: Agreement) -> date | None:
    """The last day with guaranteed prices, if the contract has any."""
    return guaranteed_until(agreement.terms, agreement.start_date, agreement.first_term_end_date)


def guaranteed_until(terms: Terms, start_date: date, first_term_end: date | None) -> date | None:
    end_date = terms.guarantee_end_date or first_term_end
    if terms.guarantee == Guarantee.NONE or end_date is None or end_date < start_date:
        return None
    return end_date


def _renewal_months(agreement: Agreement) -> int | None:
    months, limits = agreement.terms.renewal_months, consumer_limits(agreement)
    if months and limits:
        return min(months, limits.renewal_months) if limits.renewal_months else None
    return months
