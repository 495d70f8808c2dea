"""Works out when a cancelled contract ends, and confirms it (§41b(1) EnWG)."""

from datetime import date

from portal.contracts.models import Contract, Declaration, Notice
from portal.journeys.changes import binding
from portal.journeys.ending import last_days, moving, notes, withdrawal
from portal.journeys.supplies import closing
from portal.rules import deadlines
from portal.rules.messages import Message

Kind = Declaration.Kind
LEFT = Message("The customer has cancelled over a change.")


def carry_out(
    declaration: Declaration, contract: Contract, *, is_approved: bool, today: date
) -> Message | None:
    """A special ground that is not evident ends the contract as an ordinary cancellation would.

    Staff are then asked, by the returned question, whether it ends sooner.
    """
    if declaration.kind == Kind.MOVE and declaration.new_postcode:
        moving.report_declared(declaration, contract, today=today)
        return None
    received_date = declaration.received_date
    end_date = last_days.of_cancellation(declaration, contract, is_approved=is_approved)
    question = None
    if declaration.kind != Kind.ORDINARY and not last_days.special(
        declaration, contract, is_approved=is_approved
    ):
        question = Message(
            "The contract ends on {day} in any case. Accept the stated ground to end it sooner.",
            day=end_date,
        )
    notices = last_days.open_notices(contract, received_date)
    closing.end_contract(
        contract, deadlines.supply_end(end_date, sent_date=today), today=today, hold=True
    )
    if declaration.kind == Kind.CHANGE:
        for notice in notices:
            binding.exempt(notice, cause=LEFT, reason=Notice.DropReason.CANCELLED, today=today)
    opening = Message("We received your cancellation on {day}.", day=received_date)
    checking = [
        Message("We are checking whether your reason ends it sooner, and will write again.")
    ]
    notes.confirm_end(
        contract,
        [opening],
        [
            *(checking if question else []),
            *_way_out_sooner(contract, today=today),
            *notes.if_not_you(declaration),
        ],
        today=today,
    )
    return question


def restore_changes(declaration: Declaration, contract: Contract, *, today: date) -> None:
    """Changes that a cancellation set aside are announced anew once it is undone."""
    notices = Notice.objects.filter(
        contract__account=contract.account_id, effective_date__gte=declaration.received_date
    )
    binding.plan_again(notices, Notice.DropReason.CANCELLED, today=today)
    binding.plan_missed(contract, since=declaration.received_date, today=today)


def _way_out_sooner(contract: Contract, *, today: date) -> list[Message]:
    """Point to the withdrawal, where a new tariff's terms set the end and it is still open."""
    last = closing.continuing(contract)
    by_date = withdrawal.last_day(last)
    if not (last.follows_id and by_date and today <= by_date):
        return []
    return [
        Message(
            "You can still withdraw from contract {number} until {day}. Your cancellation then "
            "counts under the terms of your present contract, if those end it sooner.",
            number=last.number,
            day=by_date,
        )
    ]
