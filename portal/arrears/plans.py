"""Ask for, agree and decline payment plans.

The ledger holds a running plan's parts, and defers each claim until the plan pays it off.
"""

from datetime import date, timedelta

from dateutil.relativedelta import relativedelta
from django.db import transaction

from portal.arrears import case_status, dunning_checks, letters
from portal.arrears.models import PaymentPlan
from portal.arrears.position import Amounts, Position
from portal.contracts.models import Contract
from portal.ledger import repayments
from portal.ledger.models import Repayment
from portal.ledger.plan_notes import transfer_to
from portal.rules.arrears import plans as rules
from portal.rules.messages import Message, Refusal, in_euros
from portal.rules.money import ZERO
from portal.supplier import worklist
from portal.supplier.models import Supplier

Status = PaymentPlan.Status
ANSWER_WITHIN = timedelta(weeks=1)  # as §41g(1) EnWG demands in basic supply
START_WITHIN = relativedelta(months=2)


def propose(position: Position, *, months: int, first_date: date) -> list[rules.Part]:
    """Return the monthly parts that would pay off all that is demanded today."""
    dunning_checks.overdue(position)
    latest = position.today + START_WITHIN
    if not position.today <= first_date <= latest:
        raise Refusal("The first part must fall due between today and {day}.", day=latest)
    return rules.split(position.total, months=months, first_date=first_date)


@transaction.atomic
def ask(
    contract: Contract, *, months: int, first_date: date, remark: str = "", today: date
) -> PaymentPlan:
    """Record a customer's request for a plan, confirm it, and put it on the worklist."""
    position = Position.locked(contract, today)
    parts = propose(position, months=months, first_date=first_date)
    if position.plan:
        raise Refusal("You have already asked for a payment plan. We will answer shortly.")
    plan = position.contract.payment_plans.create(
        status=Status.ASKED,
        date=today,
        amount=position.total,
        monthly=parts[0].amount,
        first_date=first_date,
        remark=remark,
    )
    wish = Message(
        "Asked for: {amount} € in monthly parts of {monthly} € from {day}.",
        amount=plan.amount,
        monthly=plan.monthly,
        day=first_date,
    )
    is_urgent = position.case is not None and position.case.order is not None
    due_date = today if is_urgent else today + ANSWER_WITHIN
    worklist.add(worklist.Kind.ARREARS, plan, cause=wish, due_date=due_date)
    subject = Message("We have received your request for a payment plan")
    asked = Message(
        "You have asked to pay {amount} € in monthly parts of {monthly} € from {day}.",
        **wish.values,
    )
    letters.tell(position, subject, asked, Message("We will answer within a week."))
    case_status.refresh(position)
    return plan


@transaction.atomic
def agree(contract: Contract, *, months: int, first_date: date, today: date) -> PaymentPlan:
    """Start a plan for what is overdue today. It answers any request by the customer."""
    position = Position.locked(contract, today)
    parts = propose(position, months=months, first_date=first_date)
    plan = position.plan or PaymentPlan(contract=position.contract)
    plan.monthly, plan.first_date = parts[0].amount, first_date
    start(plan, position, position.demanded, Message("We agree to this payment plan."))
    return plan


@transaction.atomic
def decline(plan: PaymentPlan, *, reason: str, today: date) -> None:
    position = Position.locked(plan.contract, today)
    if not any(each == plan and each.status == Status.ASKED for each in position.plans):
        raise Refusal("This request has already been answered.")
    end(plan, Status.DECLINED)
    opening = Message("We cannot agree to the payment plan that you asked for.")
    closing = [
        letters.how_to_pay(position.contract, position.total, None),
        Message(
            "If you cannot pay this, please call us on {phone}, so that we can look for another "
            "way. A debt counsellor or the consumer advice centre can also help you.",
            phone=Supplier.get().phone,
        ),
    ]
    letters.tell(
        position,
        Message("Your request for a payment plan"),
        opening,
        reason,
        facts=letters.unpaid(position),
        closing=closing if position.total else [],
    )
    case_status.refresh(position)


def start(plan: PaymentPlan, position: Position, claims: Amounts, opening: Message) -> None:
    """Set a plan running: defer its claims, and send the customer the schedule."""
    beyond = sum((position.to_transfer[claim] - amount for claim, amount in claims.items()), ZERO)
    repayment = repayments.start(
        plan.contract,
        claims,
        monthly=plan.monthly,
        first_date=plan.first_date,
        left_out=min(beyond, position.contested),
    )
    confirm(plan, position, repayment, opening)


def confirm(plan: PaymentPlan, position: Position, repayment: Repayment, opening: Message) -> None:
    """Record the ledger's parts as a running plan, and send the customer the schedule."""
    plan.status, plan.date, plan.repayment = Status.RUNNING, position.today, repayment
    plan.amount, plan.monthly = repayment.amount, repayment.monthly
    plan.first_date = repayment.first_date
    plan.save()
    plan.claims.set(repayment.claims.all())
    worklist.close(worklist.Kind.ARREARS, plan)
    letters.tell(
        position,
        Message("Your payment plan"),
        opening,
        *(
            [Message("We will have your supply restored without delay.")]
            if position.is_cut_off
            else []
        ),
        Message(
            "You pay {amount} € in monthly parts, free of interest and fees. Please transfer each "
            "to {payee}, IBAN {iban}, quoting {number}.",
            amount=plan.amount,
            **transfer_to(position.contract),
        ),
        facts=[
            (Message("Due on {day}", day=part.due_date), in_euros(part.amount))
            for part in plan.parts
        ],
        closing=[
            Message(
                "As long as you pay these parts, and new instalments and bills, your electricity "
                "stays on. If you are more than {days} days late, the plan ends and the rest is "
                "due at once. You may still object to the claims.",
                days=rules.GRACE.days,
            )
        ],
    )
    case_status.refresh(position)


def end(plan: PaymentPlan, status: PaymentPlan.Status) -> None:
    plan.status, plan.repayment = status, None
    plan.save()
    worklist.close(worklist.Kind.ARREARS, plan)
