"""What lies ahead for a contract, for `contracts/ahead.html` on its page."""

from dataclasses import dataclass
from datetime import date

from portal.contracts import succession
from portal.contracts.models import Change, Contract, Move, Notice
from portal.journeys.changes import letters, objections
from portal.journeys.ending import withdrawal
from portal.rules.messages import Message
from portal.rules.periods import DAY


@dataclass(frozen=True, kw_only=True)
class Ahead:
    notices: list[tuple[Notice, Message, bool]]  # each with its subject, and whether one may object
    move: Move | None
    successor: Contract | None
    instead: Contract | None  # if this is a change of tariff that does not take place
    new_supplier: str  # if the contract ends by passing to one
    withdraw_by_date: date | None
    is_running: bool


def ahead_of(contract: Contract, *, today: date) -> Ahead:
    told = contract.notices.filter(status__in=Notice.TOLD, effective_date__gte=today)
    is_dropped = succession.is_dropped(contract)
    later = [each for each in succession.supplying(contract) if each.pk > contract.pk]
    if is_dropped or later:
        # What comes after its last day does not happen under this contract.
        told = told.filter(effective_date__lte=contract.end_date)
    is_over = contract.withdrawn_date or is_dropped
    is_running = not is_over and today <= (contract.end_date or today)
    last_date = withdrawal.last_day(contract) if is_running else None
    handed_on = (
        contract.end_date
        and contract.notices.filter(
            status=Notice.Status.BINDING,
            change__kind=Change.Kind.TRANSFER,
            effective_date=contract.end_date + DAY,
        ).first()
    )
    return Ahead(
        new_supplier=handed_on.change.new_supplier if handed_on else "",
        notices=[
            (
                notice,
                letters.subject(notice.change, notice.effective_date),
                objections.is_possible(notice, today=today),
            )
            for notice in told.select_related("change", "document").defer("document__content")
        ],
        move=None if is_dropped else succession.moves(contract).last(),
        successor=later[0] if later and not is_dropped else None,
        instead=succession.before(contract) if is_dropped else None,
        withdraw_by_date=last_date if last_date and today <= last_date else None,
        is_running=is_running,
    )
