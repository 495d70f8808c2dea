"""Decide whether a prepayment or a security may be demanded."""

from dateutil.relativedelta import relativedelta

from portal.arrears import dunning_checks, interest
from portal.arrears.models import Step
from portal.arrears.position import Position
from portal.ledger.models import Item
from portal.rules.arrears import safeguards
from portal.rules.arrears.safeguards import Conduct, Ground
from portal.rules.messages import Message, Refusal

PREPAYMENT_ENDS = Message(
    "You no longer have to pay in advance once nothing is overdue and you have paid on time for "
    "twelve months, or sooner if the reason is gone. If you expect to use much less electricity, "
    "please tell us."
)
SECURITY_ENDS = Message(
    "We release your security once nothing is overdue and you have paid on time for twelve "
    "months, or sooner if the reason is gone. If you expect to use much less electricity, please "
    "tell us."
)


def of(position: Position) -> list[Ground]:
    """Return the grounds on which a prepayment or a security may be demanded today.

    Defaults are the last year's reminders, or the late claims in them if those are more.
    """
    taken = Step.objects.filter(case__contract__account=position.contract.account_id)
    recent = taken.filter(date__gt=position.today - relativedelta(years=1))
    reminders = recent.filter(kind=Step.Kind.REMINDER)
    late = Item.objects.filter(arrears_steps__in=reminders, kind__in=interest.PRICES).distinct()
    conduct = Conduct(
        arrears=position.arrears,
        defaults=max(reminders.count(), late.count()),
        was_disconnected=recent.filter(kind=Step.Kind.DISCONNECTION).exists(),
    )
    return safeguards.grounds(position.agreement.terms, conduct)


def is_safeguarded(position: Position) -> bool:
    return bool(position.security or position.prepayment)


def require(position: Position, ground: str, explanation: str) -> None:
    """Refuse unless a prepayment or a security may be demanded on this ground.

    We ask for only one of the two at a time.
    """
    dunning_checks.supplied(position)
    if is_safeguarded(position):
        raise Refusal("A prepayment or a security has already been demanded.")
    if ground not in of(position):
        raise Refusal("The terms do not allow this for that reason, or it does not hold today.")
    if ground == Ground.DOUBT and not explanation.strip():
        raise Refusal("Please explain what gives rise to the doubt.")
