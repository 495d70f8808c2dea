"""Tell the customer that a threat no longer applies, and what is still unpaid."""

from portal.arrears import dunning_checks, letters
from portal.arrears.models import Step
from portal.arrears.position import Position
from portal.rules.messages import Message


def send(position: Position, threat: Step) -> None:
    """Tell the customer that a threat has lapsed, unless supply has ended or is terminated."""
    if not position.supplies or position.step_in_force(Step.Kind.TERMINATION):
        return
    is_safe = dunning_checks.obstacle(dunning_checks.grounds_stand, position) is not None
    if is_safe and not position.step_in_force(*Step.THREATS):
        subject = Message("Your electricity stays on")
    else:
        subject = Message("Our warning of {day} no longer applies", day=threat.date)
    if not position.arrears:
        over = Message("Our warning no longer applies. Nothing more will follow from it.")
        letters.tell(position, subject, over)
        return
    again = [] if is_safe else [Message("If they stay unpaid, we may have to warn you again.")]
    letters.tell(
        position,
        subject,
        Message("Our warning no longer applies. But the amounts below are still unpaid."),
        *again,
        facts=letters.unpaid(position),
        closing=[letters.how_to_pay(position.contract, position.total, None)],
    )
