from typing import Any

from django.db.models import QuerySet
from django.http import HttpRequest
from django.utils import timezone
from django.utils.translation import gettext as _
from ninja import Router
from ninja.pagination import paginate

from portal.api import applications
from portal.api.access import needs, one, visible
from portal.api.idempotency import Key, once
from portal.api.models import Scope
from portal.api.paging import Cursor
from portal.api.problems import Failure
from portal.api.schemas.applications import OrderIn
from portal.api.schemas.contracts import ConfirmationIn, DeclineIn, OrderOut, PreviewOut
from portal.api.schemas.values import Id, Line
from portal.base.text import say
from portal.contracts.models import Order
from portal.journeys.ordering import deciding, placing
from portal.journeys.ordering.summary import Summary
from portal.supplier import texts
from portal.supplier.models import LegalText

router = Router(tags=["Orders"])
ORDERS = Order.objects.select_related("customer", "contract", "mandate__account", "sheet__tariff")


@router.get("/orders", **needs(Scope.ORDERS_READ, gives=list[OrderOut]))
@paginate(Cursor)
def list_orders(
    request: HttpRequest, status: Order.Status | None = None, number: Line | None = None
) -> QuerySet[Order]:
    return visible(ORDERS, status=status, number=number)


@router.post("/orders", **needs(Scope.ORDERS_WRITE, gives=OrderOut))
def place_order(request: HttpRequest, body: OrderIn, key: Key) -> Order:
    """The customer gets the acknowledgement by email. The order is `open` once they click it."""
    now, today = timezone.now(), timezone.localdate()

    def place() -> Order:
        application = applications.checked(body, today=today)
        if body.seal and body.seal != Summary.of(application, today=today).seal(body.tariff):
            raise Failure(409, "offer_changed", _("The offer has changed since the preview."))
        return placing.place(application, now=now)

    return one(ORDERS, once(request, key, body, place))


@router.post("/order-previews", **needs(Scope.ORDERS_WRITE, gives=PreviewOut))
def preview_order(request: HttpRequest, body: OrderIn) -> dict[str, Any]:
    """Checks an order, and saves nothing."""
    today = timezone.localdate()
    summary = Summary.of(applications.checked(body, today=today), today=today)
    mandate = texts.wording_on(LegalText.Kind.MANDATE, today) if body.payment.iban else None
    return {
        "quote": summary.offer,
        "key_terms": [
            {"label": say(label), "text": say(text)} for label, text in summary.key_terms
        ],
        "conditions": texts.filled_in(summary.offer.terms.conditions),
        "withdrawal_notice": summary.withdrawal_notice
        and texts.filled_in(summary.withdrawal_notice),
        "mandate": mandate,
        "seal": summary.seal(body.tariff),
    }


@router.get("/orders/{id}", **needs(Scope.ORDERS_READ, gives=OrderOut))
def get_order(request: HttpRequest, id: Id) -> Order:
    return one(ORDERS, id)


@router.post("/orders/{id}/confirm", **needs(Scope.ORDERS_DECIDE, gives=OrderOut))
def confirm_order(request: HttpRequest, id: Id, body: ConfirmationIn, key: Key) -> Order:
    """The contract arises, and the customer gets its confirmation."""
    order, now = one(ORDERS, id), timezone.now()
    once(request, key, body, lambda: deciding.confirm(order, **dict(body), by=None, now=now))
    return one(ORDERS, id)


@router.post("/orders/{id}/decline", **needs(Scope.ORDERS_DECIDE, gives=OrderOut))
def decline_order(request: HttpRequest, id: Id, body: DeclineIn, key: Key) -> Order:
    order = one(ORDERS, id)

    def decline() -> Order:
        deciding.decline(order, reason=body.reason, by=None, now=timezone.now())
        return order

    return one(ORDERS, once(request, key, body, decline))
