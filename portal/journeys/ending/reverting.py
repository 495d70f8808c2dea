"""Takes a change of tariff out of its chain, or puts it back. Callers hold the chain's lock."""

from dataclasses import replace
from datetime import date

from portal.contracts import succession
from portal.contracts.models import Change, Contract, Declaration, Notice
from portal.journeys.changes import binding
from portal.journeys.ending import last_days
from portal.journeys.supplies import closing, handing_over
from portal.ledger.instalments import Schedule
from portal.rules import deadlines
from portal.rules.messages import Refusal
from portal.rules.periods import DAY


def revert(successor: Contract, *, today: date) -> list[Schedule]:
    """Let the contract before go on in place of a withdrawn or lapsed one.

    Return the instalments that this adds, for the caller to announce.
    """
    earlier, was_transferred = succession.before(successor), _ends_by_transfer(successor)
    schedules = handing_over.hand_over(successor, earlier, successor.start_date, today=today)
    if was_transferred:
        closing.resume_contract(earlier, until=None, today=today)
    _apply_cancellations(earlier, since=successor.concluded_date, today=today)
    binding.plan_missed(earlier, since=successor.concluded_date, today=today)
    end_date = earlier.end_date or date.max
    return [
        replace(each, dates=[day for day in each.dates if day <= end_date]) for each in schedules
    ]


def lapse_after(contract: Contract, *, today: date) -> list[Contract]:
    """Drop for good the changes of tariff that follow this contract, and return them."""
    later = [each for each in succession.line(contract) if each.pk > contract.pk]
    for successor in reversed(later):
        successor.refresh_from_db()
        successor.lapsed_date = today
        successor.save()
        revert(successor, today=today)
    contract.refresh_from_db()
    return later


def reinstate(successor: Contract, *, today: date) -> None:
    """Put a withdrawn change of tariff back in its place."""
    earlier = succession.before(successor)
    replacing = [each for each in succession.line(earlier) if each.follows_id == earlier.pk]
    if replacing:
        raise Refusal(
            "The customer has since changed tariff again, to contract {number}.",
            number=replacing[0].number,
        )
    first_supply = successor.supplies.earliest("pk")
    moves = succession.moves(earlier).filter(new_supply__gt=first_supply.pk)
    if moves.filter(last_date__lt=successor.start_date).exists():
        raise Refusal("The customer has since moved, before the new tariff would have started.")
    successor.withdrawn_date, successor.mandate = None, earlier.mandate
    successor.instalment_day = earlier.instalment_day
    successor.save()
    handing_over.hand_over(earlier, successor, successor.start_date, today=today)


def _ends_by_transfer(contract: Contract) -> bool:
    return bool(
        contract.end_date
        and contract.notices.filter(
            status=Notice.Status.BINDING,
            change__kind=Change.Kind.TRANSFER,
            effective_date=contract.end_date + DAY,
        )
    )


def _apply_cancellations(contract: Contract, *, since: date, today: date) -> None:
    """Judge again the cancellations that the reverted contract's term may have held up."""
    cancellations = Declaration.objects.filter(
        contract__account=contract.account_id,
        status__in=[Declaration.Status.EFFECTIVE, Declaration.Status.TO_CHECK],
        received_at__date__gte=since,
        move=None,
    ).exclude(kind=Declaration.Kind.WITHDRAWAL)
    for declaration in cancellations:
        end_date = last_days.of_cancellation(declaration, contract, is_approved=False)
        closing.end_contract(
            contract, deadlines.supply_end(end_date, sent_date=today), today=today, hold=True
        )
