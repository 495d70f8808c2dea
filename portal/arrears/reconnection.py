"""Work out what must be paid before the power comes back (§41f(7) EnWG)."""

from decimal import Decimal

from portal.arrears import named_sums
from portal.arrears.models import Step
from portal.arrears.position import Position
from portal.ledger import fees
from portal.rules.money import ZERO
from portal.tariffs.models import Fee


def to_pay(position: Position) -> Decimal:
    """Return what is left of the sum named for reconnection. Later claims do not add to it."""
    case, step = position.case, position.step_in_force(Step.Kind.DISCONNECTION)
    if case is None or step is None:
        return to_name(position)
    if case.is_wrongly_disconnected:
        return ZERO
    debt = position.debt_of(step)
    others = sum((a for claim, a in position.late.items() if claim not in debt.parts), ZERO)
    contested_since = min(position.contested - others - debt.left_out, step.amount)
    owed = debt.amount - max(contested_since, ZERO) + named_sums.reconnection_fee(step)
    kept = named_sums.kept_for_reconnection(position.contract)
    return max(owed - kept - position.status.free_credit, ZERO)


def to_name(position: Position) -> Decimal:
    """Return the arrears with the costs of disconnection and reconnection, for today's letter."""
    price = fees.expected(position.contract, Fee.Kind.RECONNECTION, today=position.today) or ZERO
    spare = ZERO if position.arrears else position.status.free_credit
    return max(position.total_with_pending + price - spare, ZERO)


def is_due(position: Position) -> bool:
    """Return whether the power must be restored: all is paid, or a plan or hardship applies."""
    is_relieved = position.has_running_plan or position.protected_until_date is not None
    return is_relieved or not to_pay(position)
