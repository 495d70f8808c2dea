"""Record and lapse the steps of a dunning case. Callers hold the contract's lock."""

from collections.abc import Iterable
from datetime import date

from portal.arrears import debts
from portal.arrears.models import Case, Step
from portal.arrears.position import Position
from portal.documents import printing
from portal.documents.models import Document
from portal.ledger import default_charges
from portal.ledger.models import Item
from portal.metering.models import SupplyPoint
from portal.rules.money import ZERO


def record(
    position: Position,
    kind: Step.Kind,
    *,
    document: Document | None = None,
    named_date: date | None = None,
    level: int | None = None,
    case: Case | None = None,
    points: Iterable[SupplyPoint] = (),
    by_id: int | None,
) -> Step:
    """Record a step with the debt and the addresses that it concerns."""
    claims, asked = {*position.demanded, *position.added}, position.total
    if kind == Step.Kind.DISCONNECTION and position.pending:
        claims, asked = claims | set(position.named_claims), position.total_with_pending
    step = (case or position.open_case()).steps.create(
        kind=kind,
        date=position.today,
        amount=position.arrears,
        left_out=max(debts.of_claims(claims, today=position.today).amount - asked, ZERO),
        threshold=position.threshold if kind == Step.Kind.ORDER else None,
        named_date=named_date,
        level=level,
        document=document,
        released_by_id=by_id,
    )
    step.claims.set(claims)
    step.points.set(points)
    for charge in position.added:
        if charge.kind == Item.Kind.FEE:
            default_charges.record_fee(charge, position.overdue)
    return step


def lapse(case: Case, *kinds: Step.Kind, today: date) -> None:
    """Mark the case's steps of these kinds as lapsed, so that nothing more can rest on them.

    A letter that is not yet printed stays unsent.
    """
    for step in case.steps.filter(kind__in=kinds, lapsed_date=None):
        step.lapsed_date = today
        step.save(update_fields=["lapsed_date"])
        if step.document:
            printing.take_back(step.document)
