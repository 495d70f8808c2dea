"""Decide whether a dunning case is paused: its debt is unpaid, but cannot be pursued today."""

from datetime import date

from django.db.models import F

from portal.arrears import debts
from portal.arrears.models import Step
from portal.arrears.position import Position
from portal.ledger.models import Item
from portal.rules.calendars import TARGET
from portal.rules.messages import Message

DAYS_TO_BOUNCE = 5  # TARGET days in which the payer's bank can return a debit that was booked


def cause(position: Position) -> Message | None:
    """Return why the case is paused, in words fit for customers, or None if it is not.

    During a pause no step can be released, and no all-clear is given.
    """
    if position.case is None or position.is_cut_off:
        return None
    if claim := next(iter(position.pending), None) or _bill_that_hides_arrears(position):
        if claim in position.debited:
            return Message("We are collecting the unpaid amounts by direct debit.")
        return Message(
            "The unpaid amounts are now part of bill {number}, which is due on {day}.",
            number=claim.billed_with.number if claim.billed_with else claim.reference,
            day=claim.payable_date,
        )
    if day := _time_given_after_a_return(position):
        return Message("A debit has come back, and can be made up for until {day}.", day=day)
    if position.step_in_force(*Step.THREATS) and (
        day := _may_bounce_until(position, position.debt)
    ):
        return Message(
            "We have debited the amounts. The bank can return that until {day}.", day=day
        )
    return None


def may_bounce(position: Position, step: Step) -> bool:
    """Return whether a debit that has paid some of this step's debt can still come back."""
    return _may_bounce_until(position, position.debt_of(step)) is not None


def is_return_of_the_debt(position: Position, returned: Item) -> bool:
    """Return whether this is a debit that came back after it had paid some of the case's debt."""
    return returned in _returns(position.debt)


def time_given_for(returned: Item, position: Position) -> date:
    """Return the day by which the letter about this returned payment asks for it."""
    return returned.asked_by_date or position.contract.due_date(today=returned.due_date)


def _bill_that_hides_arrears(position: Position) -> Item | None:
    """Return a bill, not yet due, that took in later arrears which the threshold needs."""
    if not position.step_in_force(*Step.THREATS):
        return None
    late_instalments = position.rows(Item).filter(
        deducted_by__entry__item__open_amount__gt=0,
        settlements__credit=None,
        settlements__date__gt=F("due_date"),
    )
    unpaid = debts.of_claims(late_instalments, today=position.today).unpaid
    bill = next((claim for claim in unpaid if claim not in position.late), None)
    return bill if bill and position.arrears < position.threshold else None


def _may_bounce_until(position: Position, debt: debts.Debt) -> date | None:
    debits = Item.objects.filter(
        uses__claim__in=debt.parts, collected_by__isnull=False, entry__reversal=None
    )
    latest = debits.last()
    day = TARGET.add(latest.due_date, DAYS_TO_BOUNCE) if latest else date.min
    return day if day >= position.today else None


def _time_given_after_a_return(position: Position) -> date | None:
    """Return the day until which a returned debit can be made up for, unless that has passed.

    The return's letter names it. A pause records it, as a statement may be imported late.
    """
    returned = _returns(position.debt)
    if not returned or position.debt.is_paid:
        return None
    day = time_given_for(returned[-1], position)
    return day if day >= position.today else None


def _returns(debt: debts.Debt) -> list[Item]:
    debits = Item.objects.filter(uses__claim__in=debt.parts, collected_by__isnull=False)
    return list(Item.objects.filter(entry__reverses__item__in=debits))
