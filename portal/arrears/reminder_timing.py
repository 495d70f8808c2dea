"""Decide which dunning level comes next, when it is due, and how long it gives to pay."""

from datetime import date, timedelta

from portal.arrears import interest, letters, pauses
from portal.arrears.models import ReminderLevel, Step
from portal.arrears.position import Position
from portal.ledger.models import Item
from portal.rules import deadlines
from portal.rules.arrears import default

TIME_TO_PAY = timedelta(weeks=1)


def next_level(position: Position) -> ReminderLevel | None:
    """Return the level of the next reminder, or None if there is none.

    The last level is repeated only for a claim that the last reminder did not name.
    """
    last, levels = position.step_in_force(Step.Kind.REMINDER), ReminderLevel.objects.all()
    following = levels.filter(number__gt=(last.level or 0) if last else 0).first()
    if following or not last:
        return following
    named = set(Item.objects.filter(arrears_steps=last))
    is_new = any(c not in named and c.kind in interest.BEARING for c in position.overdue)
    return levels.last() if is_new else None


def has_run_out(position: Position, reminder: Step, *, wait_days: int = 0) -> bool:
    """Return whether a reminder's time to pay, plus `wait_days`, has passed.

    A letter that left late still gives its full time to pay.
    """
    arrived = letters.arrival_date(reminder, position)
    if arrived is None:
        return False
    last_date = max(reminder.named_date or arrived, arrived + TIME_TO_PAY)
    return position.today > last_date + timedelta(days=wait_days)


def is_due(position: Position) -> bool:
    """Return whether the daily job should send a reminder today.

    It sends none once there is a payment plan, an undecided hardship, a threat or an order.
    """
    case, level = position.case, next_level(position)
    if not level or not position.arrears or position.arrears < level.least_amount:
        return False
    if position.plan or position.undecided_hardship:
        return False
    if case and (case.order or case.step_in_force(Step.Kind.THREAT, Step.Kind.TERMINATION_THREAT)):
        return False
    if position.today <= _time_given_after_a_return(position):
        return False
    if last := position.step_in_force(Step.Kind.REMINDER):
        return has_run_out(position, last, wait_days=level.wait_days)
    oldest = min(claim.payable_date for claim in position.overdue)
    return position.today > oldest + timedelta(days=level.wait_days)


def _time_given_after_a_return(position: Position) -> date:
    """Return the day until which reminders wait after a returned debit.

    The letter about the return names its own day to pay by.
    """
    returned = position.rows(Item).filter(kind=Item.Kind.RETURN).last()
    if returned is None:
        return date.min
    return pauses.time_given_for(returned, position) + TIME_TO_PAY


def pay_by_date(position: Position) -> date:
    """Return the day to pay by for a reminder sent today: a week after it arrives."""
    state, by_post = position.agreement.state, position.contract.customer.gets_paper
    arrives = deadlines.receipt_date(position.today, by_post=by_post, state=state)
    return default.last_day_to_pay(arrives + TIME_TO_PAY, state=state)
