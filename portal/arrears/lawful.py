"""Whether a step may be taken today. Each check returns if so, and refuses with the cause if not."""

from collections.abc import Callable
from datetime import date

from portal.arrears import letters
from portal.arrears.models import PaymentPlan, Step
from portal.arrears.position import Position
from portal.rules import deadlines
from portal.rules.arrears import disconnection, safeguards
from portal.rules.messages import Message, Refusal
from portal.rules.periods import DAY

Kind = Step.Kind
Check = Callable[[Position], None]


def obstacle(check: Check, position: Position) -> Message | None:
    try:
        check(position)
    except Refusal as refusal:
        return refusal.message
    return None


def grounds_stand(position: Position) -> None:
    """Once this fails, what was threatened has lapsed."""
    supplied(position)
    if position.has_running_plan:
        raise Refusal("A payment plan is running.")
    if until := position.protected_until_date:
        raise Refusal(
            "A hardship is recognised until {day}. A new threat can follow from {first}.",
            day=until,
            first=until + DAY,
        )
    if position.arrears < position.threshold:
        raise Refusal(
            "The arrears that count are {arrears} €. This step needs at least {threshold} €.",
            arrears=position.arrears,
            threshold=position.threshold,
        )


def nothing_bars(position: Position) -> None:
    grounds_stand(position)
    if position.undecided_hardship:
        raise Refusal("The customer has reported a hardship. Decide on that first.")
    if position.plan:
        raise Refusal("The customer has asked for a payment plan. Decide on that first.")


def supplied(position: Position) -> None:
    if not position.supplies:
        raise Refusal("This contract supplies no electricity today.")


def threat(position: Position) -> None:
    _not_ordered(position)
    nothing_bars(position)
    _needs(position, Kind.REMINDER)
    _not_again(position, Kind.THREAT)


def announcement(position: Position) -> None:
    _not_ordered(position)
    nothing_bars(position)
    _threat_has_run(position)
    if not disconnection.needs_announcement(position.agreement):
        raise Refusal("These terms need no announcement. The order can follow the threat.")


def order(position: Position) -> None:
    _not_ordered(position)
    nothing_bars(position)
    _threat_has_run(position)
    if disconnection.needs_announcement(position.agreement):
        step = _needs(position, Kind.ANNOUNCEMENT)
        if fault := fault_of_announcement(position, step):
            raise Refusal(fault)
        _posted(step)
        _from(position, step.named_date or step.date, Message("The announced day has not come."))


def theft(position: Position) -> None:
    _not_ordered(position)
    supplied(position)


def fault_of_announcement(position: Position, step: Step) -> Message | None:
    """Why it has to be made anew, if it has."""
    agreement, named_date = position.agreement, step.named_date or step.date
    posted_date = letters.posted_date(step) or position.today
    if disconnection.after_announcement(agreement, posted_date=posted_date) > named_date:
        return Message(
            "The announcement was not posted in time for {day}. Announce a new day.", day=named_date
        )
    if position.today > disconnection.carried_out_by(agreement, order_date=named_date):
        return Message("The days announced have passed. Announce a new day.")
    return None


def termination_threat(position: Position) -> None:
    nothing_bars(position)
    _needs(position, Kind.REMINDER)
    _breach_suffices(position)
    _not_again(position, Kind.TERMINATION_THREAT)


def termination(position: Position) -> None:
    _not_again(position, Kind.TERMINATION)
    if position.case and position.case.standing(Kind.THEFT):
        _breach_suffices(position)
        return
    nothing_bars(position)
    posted_date = _posted(_needs(position, Kind.TERMINATION_THREAT))
    first_date = deadlines.terminate_for_arrears_from(
        position.agreement, threat_date=posted_date, by_post=True
    )
    _from(position, first_date, Message("The time that the threat gives is still running."))


def security_warning(position: Position) -> None:
    _can_draw(position)
    _not_again(position, Kind.SECURITY_WARNING)


def drawing(position: Position) -> None:
    _can_draw(position)
    posted_date = _posted(_needs(position, Kind.SECURITY_WARNING))
    first_date = safeguards.draw_from(position.agreement, posted_date=posted_date)
    _from(position, first_date, Message("The time that the warning gives is still running."))


def _can_draw(position: Position) -> None:
    if not (position.security and position.security.held):
        raise Refusal("We hold no security for this contract.")
    if not position.arrears:
        raise Refusal("Nothing is overdue.")
    if position.has_running_plan:
        raise Refusal("A payment plan is running.")


def _threat_has_run(position: Position) -> None:
    posted_date = _posted(_needs(position, Kind.THREAT))
    first_date = disconnection.after_threat(position.agreement, posted_date=posted_date)
    _from(position, first_date, Message("The time that the threat gives is still running."))


def _breach_suffices(position: Position) -> None:
    """An earlier breach is another case that came as far as a threat, or a plan not kept."""
    if not position.agreement.terms.termination_needs_repeated_breach:
        return
    contract = position.contract
    earlier = contract.arrears_cases.exclude(closed_date=None)
    if not (
        earlier.filter(steps__kind__in=[Kind.THREAT, Kind.THEFT]).exists()
        or contract.payment_plans.filter(status=PaymentPlan.Status.BROKEN).exists()
    ):
        raise Refusal("These terms allow termination only after a repeated breach.")


def _needs(position: Position, kind: Step.Kind) -> Step:
    step = position.case and position.case.standing(kind)
    if step is None:
        raise Refusal("This must come first: {step}.", step=kind.label)
    return step


def _not_again(position: Position, kind: Step.Kind) -> None:
    if step := position.case and position.case.standing(kind):
        raise Refusal("This step was taken on {day}.", day=step.date)


def _not_ordered(position: Position) -> None:
    if step := position.case and position.case.order:
        raise Refusal("The disconnection was ordered on {day}.", day=step.date)


def _posted(step: Step) -> date:
    if day := letters.posted_date(step):
        return day
    raise Refusal(
        "The letter of {day} is still in the print queue. Its period runs once it is posted.",
        day=step.date,
    )


def _from(position: Position, first_date: date, cause: Message) -> None:
    if position.today < first_date:
        raise Refusal("{cause} This step is lawful from {day}.", cause=cause, day=first_date)
