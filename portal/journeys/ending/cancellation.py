"""Works out when a cancelled contract ends, and confirms it (§41b(1) EnWG)."""

from datetime import date

from portal.contracts.models import Contract, Declaration, Notice
from portal.journeys import closing
from portal.journeys.changes import binding
from portal.journeys.ending import moving, notes
from portal.rules import deadlines
from portal.rules.messages import Message
from portal.rules.terms import Agreement

Kind = Declaration.Kind
# `restore_changes` finds stored notices by these English words, so rewording needs a migration.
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
    received_date, wished_date = declaration.received_date, declaration.wished_date
    agreement = contract.agreement_on(received_date)
    end_date = deadlines.next_end(
        agreement, received_date=received_date, wished_date=wished_date
    ).end_date
    special_date = _special_end(declaration, contract, agreement, is_approved=is_approved)
    question = None
    if special_date:
        end_date = min(end_date, special_date)
    elif declaration.kind != Kind.ORDINARY:
        question = Message(
            "The contract ends on {day} in any case. Accept the stated ground to end it sooner.",
            day=end_date,
        )
    end_date = closing.end_contract(
        contract, deadlines.supply_end(end_date, sent_date=today), today=today, hold=True
    )
    if declaration.kind == Kind.CHANGE:
        for notice in _open_notices(contract, received_date):
            binding.exempt(notice, cause=LEFT, today=today)
    opening = Message("We received your cancellation on {day}.", day=received_date)
    checking = [
        Message("We are checking whether your reason ends it sooner, and will write again.")
    ]
    notes.confirm_end(
        contract,
        [opening],
        [*(checking if question else []), *notes.if_not_you(declaration)],
        today=today,
    )
    return question


def restore_changes(declaration: Declaration, contract: Contract, *, today: date) -> None:
    """Changes that a cancellation set aside are announced anew once it is undone."""
    dropped = contract.notices.filter(
        status=Notice.Status.DROPPED,
        cause_en=LEFT.template,
        effective_date__gte=declaration.received_date,
    )
    dropped.update(status=Notice.Status.PLANNED, send_by_date=today, cause_de="", cause_en="")


def _special_end(
    declaration: Declaration, contract: Contract, agreement: Agreement, *, is_approved: bool
) -> date | None:
    received_date, wished_date = declaration.received_date, declaration.wished_date
    if declaration.kind == Kind.CHANGE and (notices := _open_notices(contract, received_date)):
        effective_date = min(notice.effective_date for notice in notices)
        return deadlines.end_on_change(
            agreement, received_date=received_date, effective_date=effective_date
        )
    if is_approved and declaration.kind != Kind.ORDINARY:
        return deadlines.end_for_cause(
            agreement, received_date=received_date, wished_date=wished_date
        )
    return None


def _open_notices(contract: Contract, day: date) -> list[Notice]:
    return list(contract.notices.filter(status__in=Notice.TOLD, effective_date__gte=day))
