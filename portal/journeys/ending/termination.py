"""The supplier's own notice."""

from datetime import date
from functools import partial

from django.db import transaction

from portal.contracts import locking, succession
from portal.contracts.models import Contract
from portal.documents.notes import Words
from portal.journeys.ending import notes
from portal.journeys.supplies import closing
from portal.rules import deadlines
from portal.rules.messages import Message, Refusal


def termination_date(
    contract: Contract, *, for_cause: bool, wished_date: date | None, today: date
) -> date:
    """The last day of supply if the supplier gives notice today."""
    under = partial(_last_day_under, for_cause=for_cause, wished_date=wished_date, today=today)
    return under(succession.governing(contract, under, received_date=today))


def _last_day_under(
    contract: Contract, *, for_cause: bool, wished_date: date | None, today: date
) -> date:
    agreement = contract.agreement_on(today)
    if for_cause:
        received_date = deadlines.receipt_date(today, by_post=True, state=agreement.state)
        return deadlines.end_for_cause(
            agreement, received_date=received_date, wished_date=wished_date
        )
    by_post = contract.customer.gets_paper
    return deadlines.end_by_supplier(
        agreement, sent_date=today, by_post=by_post, wished_date=wished_date
    )


@transaction.atomic
def terminate(
    contract: Contract,
    *,
    reason: Words,
    for_cause: bool = False,
    wished_date: date | None = None,
    today: date,
) -> date:
    """The supplier's own notice. Returns the last day of supply."""
    contract = locking.locked_contract(contract)
    end_date = termination_date(contract, for_cause=for_cause, wished_date=wished_date, today=today)
    present_date = succession.end_date(contract)
    if present_date and present_date <= end_date:
        raise Refusal("The contract already ends on {day}.", day=present_date)
    closing.end_contract(contract, end_date, today=today)
    opening = (
        Message("We hereby terminate your contract for cause.")
        if for_cause
        else Message("We hereby give notice to end your contract.")
    )
    afterwards = Message(
        "You will not be without power: unless you choose another supplier, your local basic "
        "supplier takes over."
    )
    notes.confirm_end(
        contract,
        [opening, reason] if reason else [opening],
        [afterwards],
        today=today,
        also_by_post=for_cause,
    )
    return end_date
