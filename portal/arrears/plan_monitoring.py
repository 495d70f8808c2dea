"""Follow a running payment plan to its end. Callers hold the contract's lock."""

from datetime import date
from decimal import Decimal

from django.db.models import Q

from portal.arrears import letters, plans, postings
from portal.arrears.models import PaymentPlan
from portal.arrears.position import Position
from portal.contracts.models import Contract
from portal.ledger import items
from portal.ledger.models import Item
from portal.rules.arrears import plans as rules
from portal.rules.messages import Message
from portal.rules.money import ZERO

Status = PaymentPlan.Status


def owed(position: Position, plan: PaymentPlan) -> Decimal:
    """Return the rest of the plan plus any new arrears, as a payment may have gone to either."""
    claims = set(plan.claims.all())
    planned = sum((a for claim, a in position.to_transfer.items() if claim in claims), ZERO)
    others = sum((a for claim, a in position.overdue.items() if claim not in claims), ZERO)
    return max(min(planned - position.credit - position.contested, plan.amount), ZERO) + others


def use_credits(contract: Contract, *, today: date) -> None:
    """Set free credit against a running plan's claims.

    Otherwise a part that was paid early would go to the next instalment, and shrink its debit.
    """
    planned = items.claims(contract.pk).filter(payment_plans__status=Status.RUNNING)
    claims = planned.filter(is_disputed=False).order_by("deferred_until_date", "due_date", "pk")
    items.set_off(items.free_credits(contract.pk), claims, day=today)


def keep_from_debits(contract: Contract) -> None:
    """Leave a running plan's claims out of a new mandate, since its parts are transferred."""
    postings.never_debit(
        contract, items.claims(contract.pk).filter(payment_plans__status=Status.RUNNING)
    )


def watch(position: Position) -> None:
    """End a plan that is paid off or not kept, and a request that is no longer needed.

    If a new bill has taken over a plan's claims, a new plan covers that bill.
    """
    for plan in position.plans:
        _watch(position, plan)


def _watch(position: Position, plan: PaymentPlan) -> None:
    today = position.today
    if plan.status == Status.ASKED:
        if not position.arrears:
            plans.end(plan, Status.PAID)
        return
    claims = set(plan.claims.all())
    left = {claim: amount for claim, amount in position.to_transfer.items() if claim in claims}
    if bills := _bills_in_place_of_claims(plan):
        _carry_over(plan, position, bills)
    elif position.credit + position.contested >= sum(left.values()):
        plans.end(plan, Status.PAID)
        _undefer(plan, today)
        subject = Message("Your payment plan is paid off")
        letters.tell(position, subject, Message("Thank you. Please end any standing order for it."))
    elif behind := rules.behind(plan.parts, owed=_long_owed(position, plan), today=today):
        plans.end(plan, Status.BROKEN)
        _undefer(plan, today)
        letters.tell(
            position,
            Message("Your payment plan has ended"),
            Message("You are {amount} € behind, so all that is left is due now.", amount=behind),
            letters.how_to_pay(position.contract, owed(position, plan), None),
        )


def _long_owed(position: Position, plan: PaymentPlan) -> Decimal:
    """Return what is owed, leaving out new claims that are within the plan's days of grace."""
    return owed(Position(position.contract, position.today - rules.GRACE), plan)


def _bills_in_place_of_claims(plan: PaymentPlan) -> list[Item]:
    """Return the open bills that have replaced the plan's unpaid instalments or wrong bills."""
    unpaid = plan.claims.filter(settlements__isnull=False, settlements__credit=None)
    replacing = Q(entry__invoice__instalments__in=unpaid) | Q(
        entry__invoice__bill__replaces__invoice__entry__item__in=plan.claims.all()
    )
    bills = Item.objects.filter(replacing, open_amount__gt=0, under_way=0, is_disputed=False)
    return list(bills.exclude(payment_plans=plan).distinct())


def _carry_over(plan: PaymentPlan, position: Position, bills: list[Item]) -> None:
    postings.never_debit(position.contract, bills)
    position = position.afresh()
    claims = {*plan.claims.all(), *bills}
    amounts = {claim: amount for claim, amount in position.to_transfer.items() if claim in claims}
    coming = (part.due_date for part in plan.parts if part.due_date >= position.today)
    first_date = next(coming, position.contract.due_date(today=position.today))
    plans.end(plan, Status.REPLACED)
    successor = PaymentPlan(contract=plan.contract, monthly=plan.monthly, first_date=first_date)
    opening = Message(
        "Your new bill includes sums that your payment plan covers. So the plan now covers that "
        "bill: please pay it in the parts below, and not by the day that it names."
    )
    plans.start(successor, position, amounts, opening)


def _undefer(plan: PaymentPlan, today: date) -> None:
    plan.claims.filter(deferred_until_date__gt=today).update(deferred_until_date=today)
