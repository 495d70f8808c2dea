"""When the power must come back (§41f(7) EnWG)."""

from decimal import Decimal

from portal.arrears.position import Position
from portal.ledger import fees
from portal.rules.money import ZERO
from portal.tariffs.models import Fee


def to_pay(position: Position) -> Decimal:
    """The arrears, and the costs of disconnection and reconnection."""
    if position.case and position.case.is_wrongly_disconnected:
        return ZERO
    price = fees.expected(position.contract, Fee.Kind.RECONNECTION, today=position.today) or ZERO
    spare = ZERO if position.arrears else position.credit
    return max(position.total + price - spare, ZERO)


def is_due(position: Position) -> bool:
    is_relieved = position.has_running_plan or position.protected_until_date is not None
    return is_relieved or not to_pay(position)
