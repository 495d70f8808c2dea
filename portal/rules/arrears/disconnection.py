"""The first lawful day of each step. Every period runs from the day its letter arrives."""

from datetime import date

from portal.rules.calendars import BDEW
from portal.rules.deadlines.counting import after, after_receipt, receipt_date
from portal.rules.periods import DAY, Span, Unit
from portal.rules.terms import Agreement

# §41f EnWG
DISCONNECTION_THREAT = Span(4, Unit.WEEKS)
DISCONNECTION_ANNOUNCEMENT = Span(8, Unit.WORKING_DAYS)

USUAL_DAYS_TO_CARRY_OUT = 6  # working days, by the standard grid usage contract


def needs_announcement(agreement: Agreement) -> bool:
    return agreement.is_household or agreement.terms.disconnection_announcement is not None


def after_threat(agreement: Agreement, *, posted_date: date) -> date:
    """The first day for the announcement, or for the order where none is needed."""
    spans = [agreement.terms.disconnection_threat]
    if agreement.is_household:
        spans.append(DISCONNECTION_THREAT)
    return after_receipt(posted_date, *spans, by_post=True, state=agreement.state) + DAY


def after_announcement(agreement: Agreement, *, posted_date: date) -> date:
    """The first day that an announcement may name.

    §41f(5) EnWG does not say what a working day is. The energy market's are the fewest, so eight
    whole ones of those are enough on any reading.
    """
    last_date = received_date = receipt_date(posted_date, by_post=True, state=agreement.state)
    if span := agreement.terms.disconnection_announcement:
        last_date = after(received_date, span, state=agreement.state)
    if agreement.is_household:
        last_date = max(last_date, BDEW.add(received_date, DISCONNECTION_ANNOUNCEMENT.count))
    return BDEW.add(last_date, 1)


def carried_out_by(agreement: Agreement, *, order_date: date) -> date:
    days = agreement.terms.grid_operator_working_days or USUAL_DAYS_TO_CARRY_OUT
    return BDEW.add(order_date, days)
