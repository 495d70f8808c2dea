"""Reminders, level by level, with their fee and interest."""

from datetime import date, timedelta

from django.db import transaction

from portal.arrears import books, interest, lawful, letters, steps, wording
from portal.arrears.letters import Demand
from portal.arrears.models import Case, ReminderLevel, Step
from portal.arrears.position import Position
from portal.contracts.models import Contract
from portal.ledger.models import Item
from portal.rules import deadlines
from portal.rules.arrears import default
from portal.rules.messages import Message, Refusal
from portal.tariffs.models import Fee

TIME_TO_PAY = timedelta(weeks=1)


def next_level(position: Position) -> ReminderLevel | None:
    """After the last level, only a claim that no reminder has named repeats it."""
    last, levels = position.standing(Step.Kind.REMINDER), ReminderLevel.objects.all()
    following = levels.filter(number__gt=(last.level or 0) if last else 0).first()
    if following or not last:
        return following
    named = set(Item.objects.filter(arrears_steps=last))
    is_new = any(c not in named and c.kind in interest.BEARING for c in position.overdue)
    return levels.last() if is_new else None


def has_run_out(position: Position, reminder: Step, *, wait_days: int = 0) -> bool:
    """A letter that left late still gives its full time to pay."""
    arrived = letters.arrival_date(reminder, position)
    if arrived is None:
        return False
    last_date = max(reminder.named_date or arrived, arrived + TIME_TO_PAY)
    return position.today > last_date + timedelta(days=wait_days)


def is_due(position: Position) -> bool:
    """Whether the daily job sends one. Once people deal with a case, it does not."""
    case, level = position.case, next_level(position)
    if not level or not position.arrears or position.arrears < level.least_amount:
        return False
    if position.plan or position.undecided_hardship:
        return False
    if case and (case.order or case.standing(Step.Kind.THREAT, Step.Kind.TERMINATION_THREAT)):
        return False
    if position.today <= _time_given_after_a_return(position):
        return False
    if last := position.standing(Step.Kind.REMINDER):
        return has_run_out(position, last, wait_days=level.wait_days)
    oldest = min(claim.payable_date for claim in position.overdue)
    return position.today > oldest + timedelta(days=level.wait_days)


@transaction.atomic
def remind(contract: Contract, *, today: date, by_id: int | None = None) -> Step:
    position = Position.locked(contract, today)
    lawful.overdue(position)
    last = position.standing(Step.Kind.REMINDER)
    if last and last.named_date and today <= last.named_date:
        raise Refusal("The last reminder gives time to pay until {day}.", day=last.named_date)
    level = next_level(position) or ReminderLevel.objects.last()
    if level is None:
        raise Refusal("No reminder level has been entered.")
    case, pay_by_date = position.open_case(), _pay_by_date(position)
    charged = interest.Charged(items=[], workings=[])
    if level.charges_interest:
        charged = interest.charge(position, case, due_date=pay_by_date, by_id=by_id)
    has_lump_sum = any(item.kind == Item.Kind.COSTS for item in charged.items)
    # The reminder that brings about a default is free, and a lump sum covers all reminders.
    is_covered = has_lump_sum or _had_lump_sum(position, case)
    added = list(charged.items)
    if level.charges_fee and not is_covered and interest.is_in_default(position):
        included_in = Message("This fee is part of the sum in our reminder of {day}.", day=today)
        added += books.charge_fee(
            position.contract, Fee.Kind.REMINDER, today=today, included_in=included_in, by_id=by_id
        )
    demand = wording.reminder(
        level=level.number,
        pay_by_date=pay_by_date,
        interest=charged.workings,
        has_lump_sum=has_lump_sum,
    )
    position = position.afresh(added)
    return steps.record(
        position,
        Step.Kind.REMINDER,
        document=letters.send(position, demand, by_post=False),
        named_date=pay_by_date,
        level=level.number,
        by_id=by_id,
    )


@transaction.atomic
def charge_interest(case: Case, *, today: date, by_id: int) -> Step:
    """What has accrued since the last reminder, also once the claims are paid."""
    position = Position.locked(case.contract, today)
    due_date = position.contract.due_date(today=today)
    charged = interest.charge(position, case, due_date=due_date, by_id=by_id)
    if not charged.items:
        raise Refusal("No interest has accrued that we have not charged.")
    has_lump_sum = any(item.kind == Item.Kind.COSTS for item in charged.items)
    demand = Demand(
        subject=Message("Default interest"),
        paragraphs=[
            Message("As payments were late, we charge default interest under §288 BGB."),
            *([wording.LUMP_SUM] if has_lump_sum else []),
        ],
        pay_by_date=due_date,
        interest=charged.workings,
    )
    position = position.afresh(charged.items)
    document = letters.send(position, demand, by_post=False)
    return steps.record(position, Step.Kind.INTEREST, document=document, case=case, by_id=by_id)


def _time_given_after_a_return(position: Position) -> date:
    """The letter about a returned debit names a day of its own to pay by."""
    returned = position.contract.items.filter(kind=Item.Kind.RETURN).last()
    if returned is None:
        return date.min
    return position.contract.due_date(today=returned.due_date) + TIME_TO_PAY


def _had_lump_sum(position: Position, case: Case) -> bool:
    charged = Item.objects.filter(arrears_steps__case=case, accrual__isnull=False)
    return not position.agreement.is_consumer and charged.filter(kind__in=interest.PRICES).exists()


def _pay_by_date(position: Position) -> date:
    state, by_post = position.agreement.state, position.contract.customer.gets_paper
    arrives = deadlines.receipt_date(position.today, by_post=by_post, state=state)
    return default.last_day_to_pay(arrives + TIME_TO_PAY, state=state)
