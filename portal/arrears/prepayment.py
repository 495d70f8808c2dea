"""Demand and end prepayments, which bring a period's last instalments forward to its start."""

from datetime import date
from decimal import Decimal

from django.db import transaction

from portal.arrears import grounds, letters, postings
from portal.arrears.models import Prepayment
from portal.arrears.models.safeguards import GROUNDS
from portal.arrears.position import Position
from portal.contracts.models import Contract, Supply
from portal.ledger import instalments, items
from portal.ledger.models import Item
from portal.rules import money
from portal.rules.arrears import safeguards
from portal.rules.messages import Message, Refusal, in_euros
from portal.tariffs.models import VatRate


@transaction.atomic
def demand(contract: Contract, *, ground: str, explanation: str = "", today: date) -> Prepayment:
    """Demand prepayment, and ask for this period's sum at once if there is still time."""
    position = Position.locked(contract, today)
    grounds.require(position, ground, explanation)
    prepayment = position.contract.prepayments.create(
        ground=ground,
        explanation=explanation,
        amount=safeguards.prepayment(position.agreement.terms, monthly=position.monthly),
        demanded_date=today,
    )
    if not ask_for_period(position, prepayment):
        letters.tell(
            position,
            Message("We ask you to pay in advance"),
            GROUNDS[ground],
            explanation,
            Message(
                "From your next billing period on, we ask for about {amount} € in advance. We "
                "will write to you when it is due.",
                amount=prepayment.amount,
            ),
            closing=[grounds.PREPAYMENT_ENDS],
        )
    return prepayment


def ask_for_period(position: Position, prepayment: Prepayment) -> bool:
    """Ask for the prepayment, once in each billing period. Return whether we asked now."""
    contract, today = position.contract, position.today
    due_date = contract.due_date(today=today)
    asked, dropped = [], []
    for supply in position.supplies:
        period = supply.open_period
        earlier = prepayment.claims.filter(
            plan__supply=supply, plan__period_first_date=supply.period_first_date
        )
        if period and due_date <= period.last and not earlier.exists():
            claim, cancelled = _bring_forward(position, supply, due_date)
            asked.append(claim)
            dropped += cancelled
    if not asked:
        return False
    prepayment.claims.add(*asked)
    postings.never_debit(contract, asked)
    total = sum((claim.amount for claim in asked), money.ZERO)
    percent = VatRate.percent_on(due_date)
    vat = total - money.net_of(total, percent)
    letters.tell(
        position,
        Message("We ask you to pay in advance"),
        GROUNDS[prepayment.ground],
        prepayment.explanation,
        Message(
            "So we ask for a prepayment, worked out from your expected consumption at today’s "
            "prices. Your next bill deducts it."
        ),
        letters.how_to_pay(contract, total, due_date),
        facts=[
            (Message("Prepayment"), in_euros(total)),
            (
                Message("Includes VAT at {percent} %", percent=percent.normalize()),
                in_euros(vat),
            ),
            *(
                (Message("Instalment due {day}", day=item.due_date), Message("No longer due"))
                for item in sorted(dropped, key=lambda item: item.due_date)
            ),
        ],
        closing=[grounds.PREPAYMENT_ENDS],
    )
    return True


@transaction.atomic
def end(prepayment: Prepayment, *, today: date) -> None:
    """End the demand for prepayment, and tell the customer.

    What was asked for this period stays, as it replaces the period's last instalments.
    """
    position = Position.locked(prepayment.contract, today)
    prepayment.refresh_from_db()
    if prepayment.ended_date:
        raise Refusal("This ended on {day}.", day=prepayment.ended_date)
    prepayment.ended_date = today
    prepayment.save()
    letters.tell(
        position,
        Message("You no longer need to pay in advance"),
        Message(
            "We will ask for no further prepayment. Your next bill deducts what you have paid."
        ),
    )


def _bring_forward(position: Position, supply: Supply, due_date: date) -> tuple[Item, list[Item]]:
    amount = safeguards.prepayment(position.agreement.terms, monthly=position.monthly_of(supply))
    period, today = supply.open_period, position.today
    assert period is not None
    room: Decimal = amount
    dropped = []
    for item in instalments.of_period(supply, period).filter(due_date__gt=due_date).reverse():
        if item.uncovered == item.amount <= room:
            room -= item.amount
            items.cancel(item, day=today)
            dropped.append(item)
    plan = instalments.present(supply) or supply.plans.create(
        period_first_date=period.first, amount=amount, issue_date=today
    )
    claim = plan.items.create(
        contract=position.contract,
        kind=Item.Kind.INSTALMENT,
        due_date=due_date,
        amount=amount,
        open_amount=amount,
        waives=len(dropped),
    )
    return claim, dropped
