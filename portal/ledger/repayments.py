"""Keep the parts of a running payment plan, and carry them on through bills and corrections.

`portal.arrears` agrees a plan and ends it. Callers hold the contract's lock.
"""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass
from datetime import date
from decimal import Decimal

from django.db.models import Q, Sum

from portal.contracts.models import Contract
from portal.ledger import items, notices
from portal.ledger.models import Invoice, Item, Repayment
from portal.rules.arrears import plans, threshold
from portal.rules.money import ZERO


@dataclass(frozen=True, kw_only=True)
class Takeover:
    """The claims of a plan that a new invoice takes in, and when the plan's next part is due."""

    repayment: Repayment
    claims: Sequence[Item]
    next_date: date


def start(
    contract: Contract,
    claims: Mapping[Item, Decimal],
    *,
    monthly: Decimal,
    first_date: date,
    left_out: Decimal,
) -> Repayment:
    """Record that these amounts are paid in parts, and defer each until its last part."""
    repayment = Repayment(
        contract=contract, monthly=monthly, first_date=first_date, left_out=left_out
    )
    _cover(repayment, claims)
    return repayment


def end(repayment: Repayment, *, today: date) -> None:
    """Drop the parts. What is left of the claims is due today."""
    repayment.claims.filter(deferred_until_date__gt=today).update(deferred_until_date=today)
    repayment.delete()


def taken_over(
    invoice: Invoice, *, together_with: Sequence[Item], replacing: Sequence[Invoice], today: date
) -> Takeover | None:
    """Return what a new invoice takes in of a running plan. Ask before anything is set off."""
    moved = Q(settlements__credit=None) | Q(settlements__credit__kind=Item.Kind.REVERSAL)
    covered = (
        items.on_account(invoice.contract_id)
        .filter(repayment__isnull=False)
        .annotate(moved=Sum("settlements__amount", filter=moved & Q(settlements__date__gte=today)))
        .select_related("repayment")
    )
    unpaid = {claim: claim.open_amount + (claim.moved or ZERO) for claim in covered}
    old_entries = {each.entry_id for each in replacing}
    taken = [
        claim
        for claim, amount in unpaid.items()
        if amount > 0
        if claim.deducted_by_id == invoice.pk
        or claim.entry_id in old_entries
        or claim in together_with
    ]
    if not taken or (repayment := taken[0].repayment) is None:
        return None
    owed = sum((a for claim, a in unpaid.items() if claim.repayment_id == repayment.pk), ZERO)
    coming = (part.due_date for part in repayment.parts_left(owed) if part.due_date >= today)
    return Takeover(repayment=repayment, claims=taken, next_date=next(coming, invoice.due_date))


def carry_on(takeover: Takeover, claims: Sequence[Item]) -> Repayment | None:
    """Put an invoice's claims into the plan, at the same monthly sum, and keep them from debits.

    Return None if they leave the plan nothing to pay.
    """
    repayment = takeover.repayment
    left = items.outstanding(items.unsettled(repayment.contract_id))
    amounts = {
        claim: amount
        for claim, amount in left.items()
        if claim in claims or (claim.repayment_id == repayment.pk and not claim.is_disputed)
    }
    if amounts.keys().isdisjoint(claims) or sum(amounts.values()) <= repayment.left_out:
        return None
    repayment.claims.filter(pk__in=[claim.pk for claim in takeover.claims]).update(repayment=None)
    for claim in amounts:
        notices.record(claim, claim.contract.mandate, amount=claim.under_way, day=_day_of(claim))
    repayment.first_date = takeover.next_date
    _cover(repayment, _less(amounts, repayment.left_out))
    return repayment


def _day_of(claim: Item) -> date:
    return claim.debit_date if claim.under_way and claim.debit_date else claim.due_date


def _less(amounts: Mapping[Item, Decimal], left_out: Decimal) -> dict[Item, Decimal]:
    """Return the amounts, with a contested sum taken off the newest."""
    counted = threshold.counted(list(amounts.values()), left_out=left_out)
    return dict(zip(amounts, counted, strict=True))


def _cover(repayment: Repayment, claims: Mapping[Item, Decimal]) -> None:
    repayment.amount = sum(claims.values(), ZERO)
    repayment.save()
    days = plans.paid_off_dates(list(claims.values()), repayment.parts)
    for claim, day in zip(claims, days, strict=True):
        claim.repayment, claim.deferred_until_date = repayment, day
        claim.save(update_fields=["repayment", "deferred_until_date"])
