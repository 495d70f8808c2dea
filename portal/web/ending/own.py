"""What a logged-in customer could mean by a declaration."""

from dataclasses import dataclass
from datetime import date

from django.http import HttpRequest

from portal.contracts import succession
from portal.contracts.models import Order
from portal.customers.models import Customer
from portal.journeys.ending.matching import Match
from portal.web import access


@dataclass(frozen=True, kw_only=True)
class Own:
    match: Match
    customer: Customer
    description: str


def by_number(request: HttpRequest, *, today: date) -> dict[str, Own]:
    """Their running contracts and undecided orders. A stranger has none."""
    if not request.user.is_authenticated:
        return {}
    running = access.supplies(request).filter(contract__withdrawn_date=None)
    found = {
        supply.contract.number: Own(
            match=Match(contract=supply.contract),
            customer=supply.contract.customer,
            description=f"{supply.contract.tariff_on(today)}, {supply.point.address}",
        )
        for supply in running.exclude(contract__end_date__lt=today)
        if not succession.is_dropped(supply.contract)
    }
    return found | {
        order.number: Own(
            match=Match(order=order),
            customer=order.customer,
            description=f"{order.sheet.tariff}, {order.address}",
        )
        for order in access.orders(request).filter(status__in=Order.UNDECIDED)
    }
