"""Check whether a dunning step may be taken today. A check that fails refuses with the cause."""

from collections.abc import Callable
from datetime import date
from functools import partial

from portal.arrears import letters, pauses, wording
from portal.arrears.models import Case, PaymentPlan, Step
from portal.arrears.position import Position
from portal.rules import deadlines
from portal.rules.arrears import disconnection, safeguards
from portal.rules.messages import Message, Refusal
from portal.rules.periods import DAY

Kind = Step.Kind
Check = Callable[[Position], None]


def obstacle(check: Check, position: Position) -> Message | None:
    """Run a check, and return why it refuses, or None if it passes."""
    try:
        check(position)
    except Refusal as refusal:
        return refusal.message
    return None


def grounds_stand(position: Position) -> None:
    """Refuse unless there are still grounds to disconnect or terminate.

    That takes a supply, enough arrears, no running plan and no recognised hardship. Once this
    fails, a threat lapses.
    """
    supplied(position)
    if position.has_running_plan:
        raise Refusal("A payment plan is running.")
    if until := position.protected_until_date:
        raise Refusal(
            "A hardship is recognised until {day}. A new threat can follow from {first}.",
            day=until,
            first=until + DAY,
        )
    if position.arrears < position.threshold and not pauses.cause(position):
        raise Refusal(
            "The arrears that count are {arrears} €. This step needs at least {threshold} €.",
            arrears=position.arrears,
            threshold=position.threshold,
        )


def still_holds(position: Position, step: Step) -> None:
    """Refuse unless the debt that the step named is unpaid, and its address still the debtor's."""
    if step.kind != Kind.TERMINATION_THREAT and not step.supplies_on(position.today).exists():
        raise Refusal(
            "The letter of {day} names {address}, where we no longer supply this customer. "
            "Another address needs a new threat.",
            day=step.date,
            address=wording.addresses_of(step.points.all()),
        )
    if position.debt_of(step).is_paid and not pauses.may_bounce(position, step):
        raise Refusal(
            "What the letter of {day} asked for is no longer owed. New arrears need a new threat.",
            day=step.date,
        )


def threat_holds(position: Position, kind: Step.Kind = Kind.THREAT) -> None:
    """Refuse unless a threat of this kind is in force and still holds."""
    still_holds(position, _needs(position, kind))


def order_holds(position: Position) -> None:
    """Refuse if the order that the grid operator has must not be carried out."""
    nothing_bars(position)
    order, threat = _needs(position, Kind.ORDER), position.step_in_force(Kind.THREAT)
    if threat is None or threat != order.threat:
        raise Refusal("The threat that it rests on no longer applies.")
    still_holds(position, threat)
    if left := set(order.points.all()) - {
        each.point for each in threat.supplies_on(position.today)
    }:
        raise Refusal(
            "Supply at {address} must not be cut off.", address=wording.addresses_of(left)
        )


def ordered_place_is_supplied(position: Position, order: Step) -> None:
    """Refuse unless we still supply the customer at an address that the order names."""
    if not order.supplies_on(position.today).exists():
        address = wording.addresses_of(order.points.all())
        raise Refusal("Supply at {address} must not be cut off.", address=address)


def not_paused(position: Position) -> None:
    if cause := pauses.cause(position):
        raise Refusal("The case is paused. {cause}", cause=cause)


def nothing_bars(position: Position) -> None:
    """Refuse if the grounds are gone, the case is paused, or a hardship or plan is undecided."""
    grounds_stand(position)
    not_paused(position)
    if position.undecided_hardship:
        raise Refusal("The customer has reported a hardship. Decide on that first.")
    if position.plan:
        raise Refusal("The customer has asked for a payment plan. Decide on that first.")


def supplied(position: Position) -> None:
    """Refuse unless the contract supplies electricity today."""
    if not position.supplies:
        raise Refusal("This contract supplies no electricity today.")


def threat(position: Position) -> None:
    """Refuse unless disconnection may be threatened today."""
    _not_ordered(position)
    nothing_bars(position)
    _was_reminded(position)
    _not_threatened(position, Kind.THREAT)


def announcement(position: Position) -> None:
    """Refuse unless the disconnection may be announced today."""
    _not_ordered(position)
    nothing_bars(position)
    _threat_has_run(position)
    if not disconnection.needs_announcement(position.agreement):
        raise Refusal("These terms need no announcement. The order can follow the threat.")


def order(position: Position) -> None:
    """Refuse unless the disconnection may be ordered today."""
    _not_ordered(position)
    nothing_bars(position)
    if not disconnection.needs_announcement(position.agreement):
        _threat_has_run(position)
        return
    threat_holds(position)
    step = position.step_in_force(Kind.ANNOUNCEMENT)
    if step is None:
        raise Refusal(
            "The announcement must come first. This step is lawful from {day} at the earliest.",
            day=_earliest_order(position),
        )
    if fault := fault_of_announcement(position, step):
        raise Refusal(fault)
    _has_run(position, Kind.ANNOUNCEMENT, lambda _posted: step.named_date or step.date)


def theft(position: Position) -> None:
    """Refuse unless a disconnection for theft may be ordered today."""
    _not_ordered(position)
    supplied(position)


def fault_of_announcement(position: Position, step: Step) -> Message | None:
    """Return why an announcement has to be made again, or None if it holds."""
    agreement, named_date = position.agreement, step.named_date or step.date
    if not step.supplies_on(position.today).exists():
        return Message("The announcement names an address that the customer has left.")
    posted_date = letters.posted_date(step) or position.today
    if disconnection.after_announcement(agreement, posted_date=posted_date) > named_date:
        return Message(
            "The announcement was not posted in time for {day}. Announce a new day.", day=named_date
        )
    if position.today > disconnection.carried_out_by(agreement, order_date=named_date):
        return Message("The days announced have passed. Announce a new day.")
    return None


def termination_threat(position: Position) -> None:
    """Refuse unless termination may be threatened today."""
    nothing_bars(position)
    _was_reminded(position)
    _breach_suffices(position)
    _not_threatened(position, Kind.TERMINATION_THREAT)


def termination(position: Position) -> None:
    """Refuse unless the contract may be terminated for cause today."""
    _not_again(position, Kind.TERMINATION)
    if position.step_in_force(Kind.THEFT):
        _breach_suffices(position)
        return
    nothing_bars(position)
    threat_holds(position, Kind.TERMINATION_THREAT)
    rule = partial(deadlines.terminate_for_arrears_from, position.agreement, by_post=True)
    _has_run(position, Kind.TERMINATION_THREAT, lambda posted: rule(threat_date=posted))


def security_warning(position: Position) -> None:
    """Refuse unless we may warn today that the security will be used."""
    _can_draw(position)
    _not_again(position, Kind.SECURITY_WARNING)


def drawing(position: Position) -> None:
    """Refuse unless the security may be used today."""
    _can_draw(position)
    rule = partial(safeguards.draw_from, position.agreement)
    _has_run(position, Kind.SECURITY_WARNING, lambda posted: rule(posted_date=posted))


def overdue(position: Position) -> None:
    """Refuse unless something is overdue and no payment plan is running."""
    if position.has_running_plan:  # first, as a plan defers its claims
        raise Refusal("A payment plan is running.")
    if not position.arrears:
        raise Refusal("Nothing is overdue.")


def _can_draw(position: Position) -> None:
    if not (position.security and position.security.held):
        raise Refusal("We hold no security for this contract.")
    not_paused(position)
    overdue(position)


def _threat_has_run(position: Position) -> None:
    threat_holds(position)
    rule = partial(disconnection.after_threat, position.agreement)
    _has_run(position, Kind.THREAT, lambda posted: rule(posted_date=posted))


def _earliest_order(position: Position) -> date:
    agreement, today = position.agreement, position.today
    posted_date = letters.posted_date(_needs(position, Kind.THREAT)) or today
    announced_date = max(today, disconnection.after_threat(agreement, posted_date=posted_date))
    return disconnection.after_announcement(agreement, posted_date=announced_date)


def _breach_suffices(position: Position) -> None:
    """Refuse if the terms require a repeated breach, and this is the first.

    An earlier breach is another case that came as far as a threat, or a plan not kept.
    """
    if not position.agreement.terms.termination_needs_repeated_breach:
        return
    earlier = position.rows(Case).exclude(closed_date=None)
    if not (
        earlier.filter(steps__kind__in=[Kind.THREAT, Kind.THEFT]).exists()
        or position.rows(PaymentPlan).filter(status=PaymentPlan.Status.BROKEN).exists()
    ):
        raise Refusal("These terms allow termination only after a repeated breach.")


def _needs(position: Position, kind: Step.Kind) -> Step:
    step = position.step_in_force(kind)
    if step is None:
        raise Refusal("This must come first: {step}.", step=kind.label)
    return step


def _not_again(position: Position, kind: Step.Kind) -> None:
    if step := position.step_in_force(kind):
        raise Refusal("This step was taken on {day}.", day=step.date)


def _was_reminded(position: Position) -> None:
    last = _needs(position, Kind.REMINDER)
    if position.debt_of(last).is_paid:
        raise Refusal(
            "What the reminder of {day} asked for is paid. A new reminder must come first.",
            day=last.date,
        )


def _not_threatened(position: Position, kind: Step.Kind) -> None:
    if not obstacle(partial(threat_holds, kind=kind), position):
        _not_again(position, kind)


def _not_ordered(position: Position) -> None:
    if step := position.case and position.case.order:
        raise Refusal("The disconnection was ordered on {day}.", day=step.date)


def _has_run(position: Position, kind: Step.Kind, first_day_after: Callable[[date], date]) -> None:
    """Refuse until the step's letter is posted and the time that it gives has run out.

    `first_day_after` turns the day of posting into the first lawful day.
    """
    step = _needs(position, kind)
    posted_date = letters.posted_date(step)
    first_date = first_day_after(posted_date or position.today)
    if posted_date is None:
        raise Refusal(
            "The letter of {day} is still in the print queue. If it is posted today, this step is "
            "lawful from {first}.",
            day=step.date,
            first=first_date,
        )
    if position.today < first_date:
        raise Refusal(
            "The time that the letter of {day} gives is still running. This step is lawful from "
            "{first}.",
            day=step.date,
            first=first_date,
        )
