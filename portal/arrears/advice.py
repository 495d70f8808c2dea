"""Brings a case in line with the ledger, and tells staff what waits for them."""

from portal.arrears import lawful, letters, reconnection, reminder_timing, steps
from portal.arrears.models import Case, Step
from portal.arrears.position import Position
from portal.rules.arrears import disconnection
from portal.rules.messages import Message
from portal.supplier import worklist

Kind = Step.Kind
Advice = tuple[str, Message]  # a name that stays while the figures move, and the words

THREATS = (Kind.THREAT, Kind.ANNOUNCEMENT, Kind.TERMINATION_THREAT)


def refresh(position: Position) -> None:
    """Call it after any change, under the contract's lock."""
    position = position.afresh()
    case = position.case
    if case is None:
        return
    _lapse_threats(position, case)
    if not (position.arrears or position.has_running_plan or case.order):
        case.closed_date = position.today
    name, cause = ("", None) if case.closed_date else _advice(position, case) or ("", None)
    if name != case.advice:
        worklist.close(worklist.Kind.ARREARS, case)
        if cause:
            worklist.add(worklist.Kind.ARREARS, case, cause=cause, due_date=position.today)
    case.advice = name
    case.save()
    _watch_the_post(position, case)


def _lapse_threats(position: Position, case: Case) -> None:
    if not position.arrears:
        steps.lapse(case, Kind.SECURITY_WARNING, today=position.today)
    if not case.standing(*THREATS) or not lawful.obstacle(lawful.grounds_stand, position):
        return
    steps.lapse(case, *THREATS, today=position.today)
    if position.supplies and not (case.order or case.standing(Kind.TERMINATION)):
        _give_all_clear(position)


def _give_all_clear(position: Position) -> None:
    subject = Message("Your electricity stays on")
    if not position.arrears:
        over = Message("Our warning no longer applies. Nothing more will follow from it.")
        letters.tell(position, subject, over)
        return
    letters.tell(
        position,
        subject,
        Message("Our warning no longer applies. But the amounts below are still unpaid."),
        facts=letters.unpaid(position),
        closing=[letters.how_to_pay(position.contract, position.total, None)],
    )


def _advice(position: Position, case: Case) -> Advice | None:
    if case.order:
        return _after_the_order(position, case, case.order)
    if position.plan or position.undecided_hardship:
        return None
    if case.standing(Kind.SECURITY_WARNING) and not lawful.obstacle(lawful.drawing, position):
        return "draw", Message("The security can now be used for the arrears.")
    if case.standing(Kind.TERMINATION) and position.supplies:
        return None
    if case.standing(Kind.TERMINATION_THREAT) and not lawful.obstacle(lawful.termination, position):
        return "terminate", Message("The contract can now be terminated for cause.")
    if case.standing(Kind.THREAT):
        return _after_the_threat(position, case)
    reminder = case.standing(Kind.REMINDER)
    if reminder is None or not reminder_timing.has_run_out(position, reminder):
        return None
    if not lawful.obstacle(lawful.threat, position):
        return "threaten", Message(
            "Payments are overdue despite a reminder. Decide whether to threaten disconnection."
        )
    if reminder_timing.next_level(position) is None:
        return "collect", Message(
            "The last reminder went unheeded, and disconnection is not lawful. Decide how to go on."
        )
    return None


def _after_the_threat(position: Position, case: Case) -> Advice | None:
    if not lawful.obstacle(lawful.order, position):
        return "order", Message("The disconnection can now be ordered.")
    announcement = case.standing(Kind.ANNOUNCEMENT)
    if announcement:
        fault = lawful.fault_of_announcement(position, announcement)
        return ("announce_anew", fault) if fault else None
    if not lawful.obstacle(lawful.announcement, position):
        return "announce", Message("The threat has run out. The disconnection can be announced.")
    return None


def _after_the_order(position: Position, case: Case, order: Step) -> Advice | None:
    if case.is_disconnected:
        if not position.supplies:
            return "release", Message("Supply has ended. Have the grid operator lift our block.")
        if position.undecided_hardship or not reconnection.is_due(position):
            return None
        return "reconnect", Message("Have the power restored without delay if the cause is gone.")
    if order.kind == Kind.ORDER and (cause := lawful.obstacle(lawful.nothing_bars, position)):
        return "call_off", Message("Call off the disconnection at once. {cause}", cause=cause)
    if position.today > disconnection.carried_out_by(position.agreement, order_date=order.date):
        return "record", Message("Ask the grid operator what has become of the order.")
    return None


def _watch_the_post(position: Position, case: Case) -> None:
    waiting = case.steps.filter(kind__in=[*THREATS, Kind.SECURITY_WARNING], lapsed_date=None)
    if any(letters.posted_date(step) is None for step in waiting):
        cause = Message("A letter about arrears waits to be printed. Its period has not begun.")
        worklist.add(worklist.Kind.PRINT, case, cause=cause, due_date=position.today)
    else:
        worklist.close(worklist.Kind.PRINT, case)
