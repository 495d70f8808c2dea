"""The daily look at every contract that owes something. It never threatens or disconnects."""

from datetime import date
from functools import partial

from django.db import transaction
from django.db.models import F, Q, QuerySet

from portal.arrears import advice, plan_keeping, prepayment, reminder_timing, reminders, security
from portal.arrears.models import Case, PaymentPlan, Prepayment, Security
from portal.arrears.position import Position
from portal.contracts import signing
from portal.contracts.models import Contract
from portal.ledger.models import Item
from portal.supplier.chores import for_each, has


def run(today: date) -> None:
    for_each(to_review(today), partial(see_to, today=today), today=today)


def after_payments(payments: QuerySet[Item], *, today: date) -> None:
    """Calling off a disconnection, or undoing one, cannot wait for the daily look."""
    cases = Case.objects.filter(closed_date=None, contract__in=payments.values("contract"))
    for case in cases.select_related("contract"):
        if case.order:
            refresh(case, today=today)


@transaction.atomic
def refresh(case: Case, *, today: date) -> None:
    advice.refresh(Position.locked(case.contract, today))


def to_review(today: date) -> QuerySet[Contract]:
    late = Item.objects.exclude(open_amount=0).filter(
        open_amount__gt=F("under_way"), due_date__lt=today
    )
    concerned = Q()
    for rows in (
        late,
        Case.objects.filter(closed_date=None),
        Prepayment.objects.filter(ended_date=None),
        Security.objects.filter(ended_date=None),
        PaymentPlan.objects.filter(status__in=PaymentPlan.LIVE),
    ):
        concerned |= Q(has(rows, by="contract"))
    return Contract.objects.filter(concerned)


@transaction.atomic
def see_to(contract: Contract, *, today: date) -> None:
    signing.lock(contract.pk)
    plan_keeping.use_credits(contract, today=today)
    plan_keeping.watch(Position.locked(contract, today))
    position = Position.locked(contract, today)
    advice.refresh(position)
    if reminder_timing.is_due(position.afresh()):
        reminders.remind(contract, today=today)
    security.watch(position)
    if demanded := contract.prepayments.filter(ended_date=None).first():
        prepayment.ask_for_period(position, demanded)
