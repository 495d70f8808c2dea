"""Prepayment and security: when the terms allow them, and how much."""

from dataclasses import dataclass
from datetime import date
from decimal import Decimal
from enum import StrEnum
from fractions import Fraction

from portal.rules import money
from portal.rules.deadlines.counting import after_receipt
from portal.rules.periods import DAY, Span, Unit
from portal.rules.terms import Agreement, Terms

USUAL_SECURITY_MONTHS = 2
MINOR_ARREARS = 100  # terms ask for a sum that is "not insignificant"; §41f(3) EnWG names this one


class Ground(StrEnum):
    ARREARS = "arrears"
    DEFAULTS = "defaults"
    DISCONNECTION = "disconnection"
    DOUBT = "doubt"  # a person's judgement of the single case


@dataclass(frozen=True, kw_only=True)
class Conduct:
    arrears: Decimal
    defaults: int  # in the last twelve months
    was_disconnected: bool


def grounds(terms: Terms, conduct: Conduct) -> list[Ground]:
    """A security stands in for a prepayment, so the same grounds hold for both."""
    limit = terms.prepayment_after_defaults
    holds = {
        Ground.ARREARS: terms.prepayment_on_arrears and conduct.arrears >= MINOR_ARREARS,
        Ground.DEFAULTS: limit is not None and conduct.defaults >= limit,
        Ground.DISCONNECTION: terms.prepayment_after_disconnection and conduct.was_disconnected,
        Ground.DOUBT: terms.prepayment_on_doubt,
    }
    return [ground for ground in Ground if holds[ground]]


def prepayment(terms: Terms, *, monthly: Fraction) -> Decimal:
    """How far the customer pays ahead: by the months that the terms name, or by one instalment."""
    return money.cents(monthly * (terms.prepayment_months or terms.instalment_interval_months))


def security(terms: Terms, *, monthly: Fraction) -> Decimal:
    return money.cents(monthly * (terms.security_months or USUAL_SECURITY_MONTHS))


def draw_from(agreement: Agreement, *, posted_date: date) -> date:
    """The first day to draw on a security after a warning, by the periods of §1234(2) BGB and
    §368 HGB for a pledge."""
    span = Span(1, Unit.MONTHS if agreement.is_consumer else Unit.WEEKS)
    return after_receipt(posted_date, span, by_post=True, state=agreement.state) + DAY
