"""Writes each contract's letter when its time has come."""

from datetime import date

from django.db import transaction
from django.db.models import QuerySet

from portal.contracts import locking
from portal.contracts.models import Change, Notice
from portal.journeys.changes import binding, letters
from portal.journeys.changes.planning import ContractEnds, Plan, Planner
from portal.rules import deadlines
from portal.rules.messages import Message, Refusal
from portal.supplier import worklist


def due(today: date) -> QuerySet[Notice]:
    last_date = deadlines.write_changes_through(today)
    return Notice.objects.filter(status=Notice.Status.PLANNED, send_by_date__lte=last_date)


@transaction.atomic
def write_letter(notice: Notice, planner: Planner) -> None:
    """The dates are worked out afresh, so a late letter moves the change and keeps the notice."""
    locking.lock_contract(notice.contract_id)
    notice = Notice.objects.get(pk=notice.pk)
    if notice.status != Notice.Status.PLANNED or _waits_for_another(notice, planner.change):
        return
    try:
        plan = _plan(notice, planner)
    except ContractEnds as refusal:
        binding.drop(notice, refusal.message, reason=Notice.DropReason.CONTRACT_ENDS)
    except Refusal as refusal:
        binding.drop(notice, refusal.message)
    else:
        _write_if_due(plan.write_into(notice), plan, planner)
    notice.save()


def _plan(notice: Notice, planner: Planner) -> Plan:
    contract = planner.candidates().filter(pk=notice.contract_id).first()
    if contract is None:
        raise ContractEnds(Message("It has ended."))
    return planner.require_plan(contract)


def _write_if_due(notice: Notice, plan: Plan, planner: Planner) -> None:
    if notice.send_by_date <= deadlines.write_changes_through(planner.today):
        notice.document = letters.write(notice, plan, today=planner.today)
        notice.status, notice.last_rate_id = Notice.Status.WRITTEN, planner.catalog.last_rate_id
        if plan.by_post:
            _remind_to_print(notice)


def _waits_for_another(notice: Notice, change: Change) -> bool:
    """The old prices are not known while another letter about prices is yet to leave."""
    written = Notice.objects.filter(contract=notice.contract_id, status=Notice.Status.WRITTEN)
    return change.is_about_prices and any(
        other.change.is_about_prices for other in written.select_related("change")
    )


def _remind_to_print(notice: Notice) -> None:
    cause = Message(
        "Its letters wait in the print queue. One that leaves late moves its change back."
    )
    worklist.add(worklist.Kind.PRINT, notice.change, cause=cause, due_date=notice.send_by_date)
