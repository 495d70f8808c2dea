"""Follow the claims that a dunning letter named into the bills that have replaced them."""

from collections import defaultdict
from collections.abc import Iterable, Iterator
from dataclasses import dataclass
from datetime import date
from decimal import Decimal

from django.db.models import F

from portal.arrears.models import Step
from portal.billing.models import Bill
from portal.ledger import items
from portal.ledger.models import Item, Settlement
from portal.rules.money import ZERO

BILLS = (Item.Kind.BILL, Item.Kind.REVERSAL)  # a correction may leave a claim on either
CHARGES = (Item.Kind.FEE, Item.Kind.INTEREST, Item.Kind.COSTS)


@dataclass(frozen=True)
class Debt:
    """The claims that a letter named, followed to what is owed on them today."""

    # Each claim that holds or held a part of it, and how much of that part is unpaid. That is
    # negative where more than the part has been paid, as on a bill that holds other sums too.
    parts: dict[Item, Decimal]
    today: date
    left_out: Decimal = ZERO  # what the letter did not ask for, as it was contested

    @property
    def unpaid(self) -> dict[Item, Decimal]:
        """Return what is still owed on each claim that is neither disputed nor deferred."""
        return {
            claim: min(part, claim.open_amount)
            for claim, part in self.parts.items()
            if part > 0 and claim.open_amount > 0 and not claim.is_disputed
            if not _is_deferred(claim, self.today)
        }

    @property
    def amount(self) -> Decimal:
        """Return what is left to pay. It is negative once a contested sum has been paid too."""
        return sum(self.unpaid.values(), ZERO) - self.left_out

    @property
    def is_paid(self) -> bool:
        """Return whether nothing is left of it but the cost of collecting it."""
        if all(claim.kind in CHARGES for claim in self.parts):
            return self.amount <= 0
        principal = (part for claim, part in self.unpaid.items() if claim.kind not in CHARGES)
        return sum(principal, ZERO) <= self.left_out


def named_by(step: Step, *, today: date) -> Debt:
    """Return the debt that this step was taken for, as it stands today."""
    return Debt(_follow(step.claims.all()), today, step.left_out)


def of_claims(claims: Iterable[Item], *, today: date) -> Debt:
    """Return the debt that began as these claims, as it stands today."""
    return Debt(_follow(Item.objects.filter(pk__in=[claim.pk for claim in claims])), today)


def _follow(claims: Iterable[Item]) -> dict[Item, Decimal]:
    """Return the unpaid part of these claims on each claim that has taken them over.

    A payment on a bill pays the part that is the old debt first (§366(2) BGB).
    """
    waiting = defaultdict(Decimal, {claim: claim.amount for claim in claims})
    parts = {}
    while waiting:
        claim = min(waiting, key=lambda each: each.pk)  # a claim is older than its successors
        share, receipts = max(min(waiting.pop(claim), claim.amount), ZERO), _receipts(claim)
        parts[claim] = share - sum(receipt.amount for receipt in receipts)
        if parts[claim] > 0 and not claim.open_amount:
            for successor, amount in _carried_over(claim, parts[claim]):
                waiting[successor] += amount
        for returned, amount in _returned(receipts):
            waiting[returned] += min(amount, share)
    return parts


def _receipts(claim: Item) -> list[Settlement]:
    """Return what has paid the claim. A reversal pays nothing, nor a payment its own return."""
    if claim.open_amount == claim.amount:
        return []
    rows = (
        items.unreversed_settlements().filter(claim=claim).exclude(credit__kind=Item.Kind.REVERSAL)
    )
    if claim.kind == Item.Kind.RETURN:
        rows = rows.exclude(credit__entry__reversal=claim.entry_id)
    return list(rows)


def _returned(receipts: list[Settlement]) -> Iterator[tuple[Item, Decimal]]:
    """Yield the claims for payments that came back after a bill had counted them."""
    returns = Item.objects.filter(
        kind=Item.Kind.RETURN, entry__reverses__item__in=[each.credit_id for each in receipts]
    ).annotate(payment_id=F("entry__reverses__item"))
    by_payment = {claim.payment_id: claim for claim in returns} if receipts else {}
    for receipt in receipts:
        if claim := by_payment.get(receipt.credit_id):
            yield claim, receipt.amount


def _carried_over(claim: Item, amount: Decimal) -> Iterator[tuple[Item, Decimal]]:
    """Yield the claims that have taken in what was unpaid of this one, each with its share."""
    for successor in _successors(claim):
        # What a correction nets between its bills leaves less room on each.
        netted = items.unreversed_settlements().filter(
            claim=successor, credit__kind=Item.Kind.REVERSAL
        )
        netted = netted.exclude(credit__entry__reverses=successor.entry_id)
        share = min(amount, successor.amount - sum(each.amount for each in netted))
        if share > 0:
            amount -= share
            yield successor, share


def _successors(claim: Item) -> list[Item]:
    """Return the bill that first took in an instalment, or a bill's correction in all its parts."""
    if claim.deducted_by_id:
        bill = Bill.objects.filter(invoice=claim.deducted_by_id).first()
        while bill and bill.replaces:
            bill = bill.replaces
        invoice_id = bill.invoice_id if bill else claim.deducted_by_id
        return list(Item.objects.filter(entry__invoice=invoice_id))
    if claim.kind != Item.Kind.BILL:
        return []
    corrected = Item.objects.filter(entry__invoice__bill__replaces__invoice__entry=claim.entry_id)
    others = Item.objects.filter(
        billed_with__in=corrected.values("billed_with"), kind__in=BILLS, pk__gt=claim.pk
    )
    return list(dict.fromkeys([*corrected, *others]))


def _is_deferred(claim: Item, today: date) -> bool:
    """Return whether the customer has been given more time to pay this claim.

    Moving a correction's claims to its one due date does not count.
    """
    until = claim.deferred_until_date or date.min
    return until >= today and not (claim.billed_with and until == claim.billed_with.due_date)
