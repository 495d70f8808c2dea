from datetime import date, timedelta
from typing import Any

from django.contrib.auth.decorators import login_required
from django.db.models import Q, QuerySet
from django.http import HttpRequest, HttpResponse
from django.shortcuts import render
from django.utils import timezone

from portal.contracts.models import Order
from portal.customers.models import InboxItem
from portal.supplier.models import Supplier
from portal.web import access
from portal.web.overview.cards import cards_of, supplies_of
from portal.web.overview.payments import Payments

NEW_DOCUMENTS = 3
DECLINED_SHOWN_FOR = timedelta(weeks=4)


@login_required
def overview(request: HttpRequest) -> HttpResponse:
    today = timezone.localdate()
    user, supplier = access.user_of(request), Supplier.get_or_blank()
    supplies: list[Any] = list(supplies_of(user.pk))
    payments = Payments.of(
        (supply.contract for supply in supplies), today=today, state=supplier.state
    )
    cards = cards_of(supplies, payments.instalments, state=supplier.state, today=today)
    context = {
        "customer": supplies[0].contract.customer if supplies else user.customers.first(),
        "supplier": supplier,
        "cards": cards,
        "to_read": [card for card in cards if card.wanted_reading_date],
        "moves": sorted({row.move_id for row in supplies if row.move_id}),
        "payments": payments,
        "orders": _orders(user.pk, today - DECLINED_SHOWN_FOR),
        "unread": _unread(user.pk),
    }
    return render(request, "overview/overview.html", context)


def _orders(user_id: int, since: date) -> QuerySet[Order]:
    declined = Q(status=Order.Status.DECLINED, decided_at__date__gt=since)
    orders = access.orders_of(user_id).filter(Q(status=Order.Status.OPEN) | declined)
    return orders.select_related("sheet__tariff")


def _unread(user_id: int) -> QuerySet[InboxItem]:
    return access.inbox_of(user_id).filter(read_at=None)[:NEW_DOCUMENTS]
