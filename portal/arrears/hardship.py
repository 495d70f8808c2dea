"""Record and decide reports of hardship. An undecided one halts the way to a disconnection."""

from datetime import date

from django.db import transaction

from portal.arrears import case_status, letters, reconnection, wording
from portal.arrears.models import Hardship
from portal.arrears.position import Position
from portal.contracts.models import Contract
from portal.rules.messages import Message, Refusal
from portal.supplier import worklist


@transaction.atomic
def report(contract: Contract, *, ground: str, account: str, today: date) -> Hardship:
    """Record a report of hardship and confirm it, or add to the one that is still undecided."""
    position = Position.locked(contract, today)
    if earlier := position.undecided_hardship:
        if account not in earlier.account:
            earlier.account += f"\n\n{account}"
            earlier.save()
        return earlier
    hardship = position.contract.hardships.create(
        ground=ground, account=account, reported_date=today
    )
    cause = Message("The customer has reported a hardship. Decide on that first.")
    worklist.add(worklist.Kind.ARREARS, hardship, cause=cause, due_date=today)
    is_ordered = position.case is not None and position.case.order is not None
    letters.tell(
        position,
        Message("We have received your report of hardship"),
        Message("The grid operator already has our order. Please also call us at once.")
        if is_ordered
        else Message("We will not have your electricity cut off before we have answered you."),
    )
    case_status.refresh(position)
    return hardship


@transaction.atomic
def decide(hardship: Hardship, *, until_date: date | None, answer: str, today: date) -> None:
    """Decide on a hardship, and send the answer.

    With `until_date` it is recognised up to that day. Without, it is rejected.
    """
    position = Position.locked(hardship.contract, today)
    hardship.refresh_from_db()
    if hardship.decided_date:
        raise Refusal("This was decided on {day}.", day=hardship.decided_date)
    if until_date and until_date < today:
        raise Refusal("Please choose today or a later day.")
    hardship.decided_date, hardship.protected_until_date = today, until_date
    hardship.answer = answer
    hardship.save()
    worklist.close(worklist.Kind.ARREARS, hardship)
    outcome = (
        Message(
            "We recognise your hardship, and will not cut off your electricity for arrears up to "
            "{day}. What you owe remains due.",
            day=until_date,
        )
        if until_date
        else Message(
            "We have weighed your reasons, and are sorry that we cannot recognise a hardship. "
            "Your report therefore does not protect you from having your electricity cut off."
        )
    )
    subject = Message("Our answer to your report of hardship")
    closing = [*([] if until_date else _what_to_pay(position)), wording.OFFER_OF_A_PLAN]
    letters.tell(position, subject, outcome, answer, closing=closing)
    case_status.refresh(position)


def _what_to_pay(position: Position) -> list[Message]:
    amount = reconnection.to_pay(position) if position.is_cut_off else position.total
    return [letters.how_to_pay(position.contract, amount, None)] if amount else []
