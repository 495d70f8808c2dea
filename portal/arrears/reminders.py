"""Send dunning reminders, level by level, with their fee and interest."""

from datetime import date

from django.db import transaction

from portal.arrears import (
    demands,
    dunning_checks,
    interest,
    letters,
    postings,
    reminder_timing,
    steps,
    wording,
)
from portal.arrears.letters import Demand
from portal.arrears.models import Case, ReminderLevel, Step
from portal.arrears.position import Position
from portal.contracts.models import Contract
from portal.ledger.models import Item
from portal.rules.messages import Message, Refusal
from portal.tariffs.models import Fee


@transaction.atomic
def remind(contract: Contract, *, today: date, by_id: int | None = None) -> Step:
    """Send the next reminder, and charge the fee and interest of its level."""
    position = Position.locked(contract, today)
    dunning_checks.overdue(position)
    last = position.step_in_force(Step.Kind.REMINDER)
    if last and last.named_date and today <= last.named_date:
        raise Refusal("The last reminder gives time to pay until {day}.", day=last.named_date)
    level = reminder_timing.next_level(position) or ReminderLevel.objects.last()
    if level is None:
        raise Refusal("No reminder level has been entered.")
    case, pay_by_date = position.open_case(), reminder_timing.pay_by_date(position)
    charged = interest.Charged(items=[], workings=[])
    if level.charges_interest:
        charged = interest.charge(position, case, due_date=pay_by_date, by_id=by_id)
    has_lump_sum = any(item.kind == Item.Kind.COSTS for item in charged.items)
    # The reminder that brings about a default is free, and a lump sum covers all reminders.
    is_covered = has_lump_sum or _had_lump_sum(position, case)
    added = list(charged.items)
    if level.charges_fee and not is_covered and interest.is_in_default(position):
        included_in = Message("This fee is part of the sum in our reminder of {day}.", day=today)
        added += postings.charge_fee(
            position.contract, Fee.Kind.REMINDER, today=today, included_in=included_in, by_id=by_id
        )
    demand = wording.reminder(
        level=level.number,
        pay_by_date=pay_by_date,
        interest=charged.workings,
        has_lump_sum=has_lump_sum,
    )
    return demands.make(
        position.afresh(added),
        Step.Kind.REMINDER,
        demand,
        by_post=False,
        named_date=pay_by_date,
        level=level.number,
        by_id=by_id,
    )


@transaction.atomic
def charge_interest(case: Case, *, today: date, by_id: int) -> Step:
    """Charge the accrued interest in a letter of its own, even if the claims are paid by now."""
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


def _had_lump_sum(position: Position, case: Case) -> bool:
    charged = Item.objects.filter(arrears_steps__case=case, accrual__isnull=False)
    return not position.agreement.is_consumer and charged.filter(kind__in=interest.PRICES).exists()
