"""The daily job's share of data protection."""

from datetime import date
from functools import partial

from django.db.models import Q, QuerySet

from portal.base.models import Counter
from portal.contracts.models import Contract
from portal.customers import retention
from portal.customers.models import Customer, Erasure
from portal.ledger.models import Entry, Item
from portal.privacy import erasure, expiry
from portal.supplier.batch import for_each, has


def erase(today: date) -> None:
    """Process requests daily, and search whole tables for old records once a month."""
    _unlock_for_new_claims(today)
    advance = partial(erasure.advance, today=today)
    for_each(Customer.objects.filter(erasure__next_date__lte=today), advance, today=today)
    month = {"series": "erasure", "value": today.year * 100 + today.month}
    if Counter.objects.filter(**month).exists():
        return
    for_each(_long_gone(today), advance, today=today)
    for_each(expiry.fruitless_orders(today), partial(expiry.erase_order, today=today), today=today)
    for_each(expiry.idle_logins(today), erasure.remove_login_if_idle, today=today)
    expiry.erase_records(today)
    Counter(**month).save()


def _unlock_for_new_claims(today: date) -> None:
    """After a corrected bill, staff must see the customer until it is settled."""
    unsettled = Item.objects.exclude(open_amount=0).values("contract__customer")
    locked = Erasure.objects.filter(locked_date__isnull=False, customer__in=unsettled)
    locked.update(locked_date=None, next_date=today)


def _long_gone(today: date) -> QuerySet[Customer]:
    """Those against whom, and for whom, every claim is time-barred."""
    since = retention.kept_since(today, retention.LIMITATION)
    is_over = Q(end_date__lt=since) | Q(withdrawn_date__lt=since)
    recent = Entry.objects.filter(date__gte=since, contract__isnull=False)
    return (
        Customer.objects.filter(has(Contract.objects.filter(is_over), by="customer"), erasure=None)
        .exclude(has(Contract.objects.exclude(is_over), by="customer"))
        .exclude(has(recent, by="contract__customer"))
    )
