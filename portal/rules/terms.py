"""A supplier's contract terms as data. The defaults are the plainest lawful terms."""

from dataclasses import dataclass
from datetime import date
from decimal import Decimal
from enum import StrEnum

from portal.rules.periods import Span, Unit


class NoticeTo(StrEnum):
    ANY_DAY = "any_day"
    MONTH_END = "month_end"
    TERM_END = "term_end"


class Guarantee(StrEnum):
    NONE = "none"
    LIMITED = "limited"  # the price sheet's own prices; passed-through parts move
    FIXED = "fixed"  # everything but VAT


class MoveRule(StrEnum):
    CONTINUES_INSIDE = "continues_inside"  # inside the grid area; it ends outside
    ENDS = "ends"


class Transfer(StrEnum):
    NOT_ALLOWED = "not_allowed"
    NOTICE = "notice"  # the customer may leave
    CONSENT = "consent"  # deemed given once the notice has run


class Security(StrEnum):
    NONE = "none"
    GUARANTEE = "guarantee"  # a bank's
    CASH = "cash"  # earns the base rate


@dataclass(frozen=True, kw_only=True)
class Terms:
    # Term and notice. The first term has a length, a fixed end, or neither.
    first_term_months: int | None = None
    first_term_end_date: date | None = None
    max_months_from_conclusion: int | None = None
    renewal_months: int | None = None  # None: open-ended after the first term
    notice: Span = Span(1, Unit.MONTHS)
    notice_to: NoticeTo = NoticeTo.ANY_DAY

    # Changes of price, terms and supplier
    guarantee: Guarantee = Guarantee.NONE
    guarantee_end_date: date | None = None  # None: the end of the first term
    guarantee_covers_tax: bool = False  # though it is passed through
    price_notice_households: Span = Span(1, Unit.MONTHS)
    price_notice_others: Span = Span(2, Unit.WEEKS)
    price_change_on_first_of_month: bool = False
    price_change_only_at_renewal: bool = False
    price_change_in_first_term: bool = True
    price_change_by_letter: bool = False
    price_change_on_web: bool = False
    switch_suspends_price_change: bool = False
    passed_through_rises_need_notice: bool = True
    new_levies_pass_through: bool = False
    terms_notice: Span = Span(6, Unit.WEEKS)
    terms_change_on_first_of_month: bool = False
    transfer: Transfer = Transfer.NOT_ALLOWED
    transfer_notice: Span = Span(6, Unit.WEEKS)

    # Moves
    move: MoveRule = MoveRule.ENDS
    move_notice: Span | None = None  # to end the contract
    move_report_ahead: Span | None = None  # a duty to tell, which does not move the end
    move_report_within: Span | None = None  # after the move
    move_asks_equipment: bool = False
    move_asks_landlord: bool = False

    # Billing
    instalments_per_year: int = 11
    instalment_interval_months: int = 1
    instalment_follows_price: bool = False
    monthly_bills_with_smart_meter: bool = False
    vat_at_period_end: bool = False
    payment_term: Span = Span(2, Unit.WEEKS)
    prenotification_days: int = 14
    estimate_after: Span = Span(4, Unit.WEEKS)  # an unanswered request for a reading
    cycle_change_notice: Span | None = None
    cycle_minimum_months: int | None = None
    own_generation_notice: Span | None = None
    grid_corrections_bear_interest: bool = False  # the base rate, if it is positive

    # Arrears
    disconnection_amount: Decimal | None = None
    disconnection_instalments: int | None = None
    disconnection_beyond_security: bool = False
    disconnection_threat: Span = Span(4, Unit.WEEKS)
    disconnection_announcement: Span | None = None
    grid_operator_working_days: int | None = None  # to carry out the order
    termination_threat: Span = Span(2, Unit.WEEKS)
    termination_needs_repeated_breach: bool = False
    prepayment_on_arrears: bool = False
    prepayment_on_doubt: bool = False
    prepayment_after_defaults: int | None = None  # late payments or reminders in 12 months
    prepayment_after_disconnection: bool = False
    prepayment_months: int | None = None  # None: in as many parts as instalments
    security: Security = Security.NONE
    security_months: int | None = None
    penalty: bool = False


@dataclass(frozen=True, kw_only=True)
class Agreement:
    """What the deadlines need to know of one contract."""

    terms: Terms
    concluded_date: date
    start_date: date
    first_term_end_date: date | None
    is_consumer: bool  # §13 BGB
    is_household: bool  # §3 EnWG
    state: str  # the Land whose holidays count, such as "BW"
