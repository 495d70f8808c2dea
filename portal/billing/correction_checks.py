"""Find corrections whose result the customer was not told, or that left unfounded charges."""

from collections.abc import Iterator

from django.db.models import F, QuerySet

from portal.base.faults import Fault
from portal.billing.models import Bill
from portal.billing.reissuing import overbilled
from portal.ledger.models import ChargeBasis, Item
from portal.rules.messages import Message


def claims_have_their_term() -> Iterator[Fault]:
    """Check that what a correction adds is not due at once.

    Like any bill, it is due two weeks later at the earliest (§40c(1) EnWG).
    """
    at_once = _reversals().filter(
        open_amount__gt=0, due_date=F("entry__date"), deferred_until_date=None, billed_with=None
    )
    for claim in at_once:
        message = Message(
            "A correction made {amount} € due at once, and no bill asked for them. Correct bill "
            "{number} again: the new one states the sum and gives time to pay.",
            amount=claim.open_amount,
            number=str(bill := _present_bill(claim)),
        )
        yield Fault(bill, message, detail=claim.pk)


def credits_are_paid_out() -> Iterator[Fault]:
    """Check that a correction's credit is being paid out, as §40c(3) EnWG requires."""
    for credit in _reversals().filter(open_amount__lt=0, earmark=Item.Earmark.NONE):
        message = Message(
            "The correction {number} left a credit of {amount} € that is not being paid out. "
            "Refund it.",
            number=credit.reference,
            amount=-credit.open_amount,
        )
        yield Fault(credit.contract, message, detail=credit.pk)


def charges_have_a_debt() -> Iterator[Fault]:
    """Check that no fee or interest rests on a sum that a correction has shown was not owed."""
    reversed_claims = ChargeBasis.objects.filter(claim__entry__reversal__isnull=False)
    dunned = Bill.objects.filter(invoice__entry__item__in=reversed_claims.values("claim"))
    for bill in {_latest_version(each) for each in dunned.defer("case")}:
        if bill.reversed_date:
            continue
        too_much = overbilled(bill.replaces, right=bill.invoice.gross)
        bases = ChargeBasis.objects.filter(claim__in=too_much).select_related("claim")
        if any(basis.unfounded < min(too_much[basis.claim], basis.owed) for basis in bases):
            message = Message(
                "Fees or interest still rest on the higher bill that {number} replaced. Correct "
                "the bill again: that takes them back.",
                number=str(bill),
            )
            yield Fault(bill, message)


def _reversals() -> QuerySet[Item]:
    """Return the items that reverse a bill which another has replaced."""
    return Item.objects.filter(
        kind=Item.Kind.REVERSAL, entry__invoice__reverses__bill__replacement__isnull=False
    ).select_related("contract")


def _present_bill(reversal: Item) -> Bill:
    return _latest_version(Bill.objects.get(invoice__reversal__entry=reversal.entry_id))


def _latest_version(bill: Bill) -> Bill:
    replacement = Bill.objects.filter(replaces=bill).defer("case").first()
    return _latest_version(replacement) if replacement else bill
