"""What arrears lead to in other packages: the end of a contract, and interest on a correction."""

from dataclasses import replace
from datetime import date
from functools import partial

from django.db import transaction

from portal.arrears import (
    case_status,
    correction_interest,
    dunning_checks,
    dunning_run,
    steps,
    wording,
)
from portal.arrears.models import Step
from portal.arrears.position import Position
from portal.billing import rebilling
from portal.billing.issuing import BillingContext
from portal.billing.models import Bill, Rebilling
from portal.contracts.models import Contract
from portal.journeys.ending import termination
from portal.rules.messages import Message


@transaction.atomic
def terminate(contract: Contract, *, today: date, by_id: int) -> Step:
    """The step names the last day of supply."""
    position = Position.locked(contract, today)
    dunning_checks.termination(position)
    is_theft = position.open_case().step_in_force(Step.Kind.THEFT)
    reason = (
        Message("Electricity was taken without being metered properly.")
        if is_theft
        else wording.reason(position)
    )
    end_date = termination.terminate(position.contract, reason=reason, for_cause=True, today=today)
    step = steps.record(position, Step.Kind.TERMINATION, named_date=end_date, by_id=by_id)
    case_status.refresh(Position.locked(contract, today))
    return step


@transaction.atomic
def rebill_with_interest(waiting: Rebilling, occasion: BillingContext) -> list[Bill]:
    add_interest = partial(correction_interest.post_interest, today=occasion.today)
    bills = rebilling.rebill(waiting, replace(occasion, add_interest=add_interest))
    dunning_run.after_correction(bills, today=occasion.today)
    return bills
