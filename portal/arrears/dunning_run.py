"""The daily dunning run over all accounts in arrears. It never threatens or disconnects."""

from collections.abc import Iterable
from datetime import date, timedelta
from functools import partial

from django.db import transaction
from django.db.models import F, Q, QuerySet

from portal.arrears import (
    case_status,
    named_sums,
    pauses,
    plan_monitoring,
    prepayment,
    reminder_timing,
    reminders,
    security,
    steps,
    unfounded,
)
from portal.arrears.models import Case, PaymentPlan, Prepayment, Security, Step
from portal.arrears.position import Position, of_chain
from portal.billing.models import Bill
from portal.contracts import locking
from portal.contracts.models import Contract
from portal.ledger.models import Item
from portal.supplier.batch import for_each, has

CORRECTIONS_REVIEWED_FOR = timedelta(days=31)  # also after days without a run


def run(today: date) -> None:
    """Review each contract that has arrears, an open case, a plan, a prepayment or a security."""
    doubtful = unfounded.in_doubt(corrected_since=today - CORRECTIONS_REVIEWED_FOR)
    cut_off = Contract.objects.filter(pk__in=doubtful.values("case__contract"))
    for_each(cut_off, partial(_review_disconnections, today=today), today=today)
    for_each(to_review(today), partial(review_account, today=today), today=today)


def after_payments(payments: QuerySet[Item], *, today: date) -> None:
    """Apply new payments and returns to recent cases.

    A payment goes to the debt that a letter named, and a returned debit pauses the case. Where a
    disconnection is ordered, staff are told at once if it must be called off or undone.
    """
    accounts = payments.values("contract__account")
    recent = Q(closed_date=None) | Q(closed_date__gte=today - named_sums.ANSWERED_WITHIN)
    for case in Case.objects.filter(recent, contract__account__in=accounts).order_by("pk"):
        with transaction.atomic():
            position = Position.locked(case.contract, today)
            if position.case != case:
                continue
            own = payments.filter(contract__account=case.contract.account_id)
            if any(pauses.is_return_of_the_debt(position, item) for item in own):
                by_date = position.contract.due_date(today=today)  # as the return's letter says
                steps.record(position, Step.Kind.PAUSE, named_date=by_date, by_id=None)
            if case.order:
                case_status.refresh(position)


def after_correction(bills: Iterable[Bill], *, today: date) -> None:
    """Tell staff at once if these new bills mean that an order must be called off or undone."""
    accounts = {bill.supply.contract.account_id for bill in bills}
    ordered = Case.objects.filter(contract__account__in=accounts, steps__kind=Step.Kind.ORDER)
    for contract in Contract.objects.filter(pk__in=ordered.values("contract")):
        _review_disconnections(contract, today=today)


@transaction.atomic
def _review_disconnections(contract: Contract, *, today: date) -> None:
    position = Position.locked(contract, today)
    doubtful = unfounded.in_doubt(corrected_since=date.min)
    for step in doubtful.filter(case__contract__account=contract.account_id):
        unfounded.review(position, step)
    case_status.refresh(position)


def after_change(contract: Contract, *, today: date) -> None:
    """Look at the open case at once, after a change that may stop a disconnection."""
    if case := Position(contract, today).case:
        refresh(case, today=today)


@transaction.atomic
def refresh(case: Case, *, today: date) -> None:
    case_status.refresh(Position.locked(case.contract, today))


def to_review(today: date) -> QuerySet[Contract]:
    """Return the contracts that the dunning run has to look at."""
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
def review_account(contract: Contract, *, today: date) -> None:
    """Do one account's daily dunning: check its plan, case and safeguards, and remind if due."""
    locking.lock_contract(contract.pk)
    if of_chain(PaymentPlan, contract).filter(status__in=PaymentPlan.LIVE).exists():
        plan_monitoring.use_credits(contract, today=today)
        plan_monitoring.watch(Position.locked(contract, today))
    position = Position.locked(contract, today)
    case_status.refresh(position)
    if reminder_timing.is_due(position.afresh()):
        reminders.remind(contract, today=today)
    security.watch(position)
    if demanded := position.prepayment:
        prepayment.ask_for_period(position, demanded)
