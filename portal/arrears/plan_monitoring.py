"""Follow a running payment plan to its end. Callers hold the contract's lock."""

from datetime import date
from decimal import Decimal

from portal.arrears import letters, plans, postings
from portal.arrears.models import PaymentPlan
from portal.arrears.position import Position
from portal.contracts.models import Contract
from portal.ledger import items, repayments
from portal.rules.arrears import plans as rules
from portal.rules.messages import Message
from portal.rules.money import ZERO

Status = PaymentPlan.Status


def owed(position: Position, plan: PaymentPlan) -> Decimal:
    """Return the rest of the plan plus any new arrears, as a payment may have gone to either."""
    terms = plan.repayment or plan
    claims = set(terms.claims.all())
    planned = sum((a for claim, a in position.to_transfer.items() if claim in claims), ZERO)
    others = sum((a for claim, a in position.overdue.items() if claim not in claims), ZERO)
    return max(min(planned - position.credit - position.contested, terms.amount), ZERO) + others


def use_credits(contract: Contract, *, today: date) -> None:
    """Set free credit against a running plan's claims.

    Otherwise a part that was paid early would go to the next instalment, and shrink its debit.
    """
    planned = items.claims(contract.pk).filter(repayment__isnull=False)
    claims = planned.filter(is_disputed=False).order_by("deferred_until_date", "due_date", "pk")
    items.set_off(items.free_credits(contract.pk), claims, day=today)


def keep_from_debits(contract: Contract) -> None:
    """Leave a running plan's claims out of a new mandate, since its parts are transferred."""
    postings.never_debit(contract, items.claims(contract.pk).filter(repayment__isnull=False))


def watch(position: Position) -> None:
    """End a plan that is paid off or not kept, and a request that is no longer needed.

    If a new bill has changed the plan's parts, record that as a new plan and send its schedule.
    """
    for plan in position.plans:
        _watch(position, plan)


def _watch(position: Position, plan: PaymentPlan) -> None:
    today = position.today
    if plan.status == Status.ASKED:
        if not position.arrears:
            plans.end(plan, Status.PAID)
        return
    repayment = plan.repayment
    assert repayment is not None  # every running plan has one
    claims = set(repayment.claims.all())
    left = {claim: amount for claim, amount in position.to_transfer.items() if claim in claims}
    if position.credit + position.contested >= sum(left.values()):
        plans.end(plan, Status.PAID)
        repayments.end(repayment, today=today)
        subject = Message("Your payment plan is paid off")
        letters.tell(position, subject, Message("Thank you. Please end any standing order for it."))
    elif repayment.parts != plan.parts or claims != set(plan.claims.all()):
        plans.end(plan, Status.REPLACED)
        opening = Message("As your new bill says, your payment plan now covers that bill.")
        plans.confirm(PaymentPlan(contract=plan.contract), position, repayment, opening)
    elif behind := rules.behind(plan.parts, owed=_long_owed(position, plan), today=today):
        plans.end(plan, Status.BROKEN)
        repayments.end(repayment, today=today)
        letters.tell(
            position,
            Message("Your payment plan has ended"),
            Message("You are {amount} € behind, so all that is left is due now.", amount=behind),
            letters.how_to_pay(position.contract, owed(position, plan), None),
        )


def _long_owed(position: Position, plan: PaymentPlan) -> Decimal:
    """Return what is owed, leaving out new claims that are within the plan's days of grace."""
    return owed(Position(position.contract, position.today - rules.GRACE), plan)
