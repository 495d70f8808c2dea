"""Where every query of a customer's page starts. What these do not find is a 404."""

from typing import cast

from django.db.models import F, QuerySet
from django.http import HttpRequest
from django.shortcuts import get_object_or_404
from django.utils import timezone

from portal.contracts.models import Order, Supply
from portal.contracts.models.supply import SupplyQuerySet
from portal.customers.models import InboxItem, User


def user_of(request: HttpRequest) -> User:
    """For views behind `login_required`."""
    return cast(User, request.user)


def supplies(request: HttpRequest) -> SupplyQuerySet:
    return Supply.objects.in_full().filter(contract__customer__user=user_of(request))


def supply(request: HttpRequest, pk: int) -> Supply:
    return get_object_or_404(supplies(request), pk=pk)


def running_supply(request: HttpRequest, pk: int) -> Supply:
    """For pages about what is at the supply point now, which later is the next tenant's."""
    return get_object_or_404(supplies(request).exclude(last_date__lt=timezone.localdate()), pk=pk)


def orders(request: HttpRequest) -> QuerySet[Order]:
    return orders_of(user_of(request).pk)


def inbox(request: HttpRequest) -> QuerySet[InboxItem]:
    return inbox_of(user_of(request).pk)


def orders_of(user_id: int) -> QuerySet[Order]:
    return Order.objects.filter(customer__user=user_id)


def inbox_of(user_id: int) -> QuerySet[InboxItem]:
    items = InboxItem.objects.filter(customer__user=user_id).annotate(
        bill_id=F("document__invoice__bill"),
        reversed_date=F("document__invoice__bill__reversed_date"),
    )
    return items.select_related("document").defer("document__content")
