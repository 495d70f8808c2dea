"""A few real contracts in all the states that the larger databases are to have."""

from datetime import date

from django.db import transaction
from django.utils import timezone

from portal.billing import forecasts, run
from portal.billing.issuing import BillingContext
from portal.billing.models import Run, RunEntry
from portal.contracts.models import Supply
from portal.customers import registration
from portal.customers.models import User
from portal.demo import people
from portal.demo.crowd import Crowd
from portal.rules.messages import Message
from portal.supplier import worklist

CONTRACTS = 20
BILLED_ONE_IN = 5
COMMON_NAME = "Häufig"
STAFF = f"benchmark@{people.DOMAIN}"


@transaction.atomic
def enter(today: date, contracts: int = CONTRACTS) -> None:
    """Each has a login. A fifth have had a bill and a task for staff, and the rest are due."""
    crowd, context = Crowd(today), BillingContext.on(today)
    for serial in crowd.next_serials(contracts):
        crowd.add(serial)
    supplies = list(Supply.objects.order_by("pk"))
    for supply in supplies:
        customer = supply.contract.customer
        customer.user = User.objects.create(email=customer.email)
        registration.mark_verified(customer.user)
        customer.last_name = COMMON_NAME if supply is supplies[0] else customer.last_name
        customer.save()
    billed = supplies[::BILLED_ONE_IN]
    for entry_id in entries_for(billed, today):
        run.work_on(entry_id, context)
    for supply in Supply.objects.in_full().filter(pk__in=[supply.pk for supply in billed]):
        forecasts.renew(supply, catalog=context.catalog, now=timezone.now())
        cause = Message("The balance is {amount} €.", amount=1)
        worklist.add(worklist.Kind.BILL, supply, cause=cause, due_date=today)
    for supply in billed[1:]:
        worklist.close(worklist.Kind.BILL, supply)


def entries_for(supplies: list[Supply], today: date) -> list[int]:
    """A billing run of just these."""
    started = Run.objects.create(date=today, is_simulation=False)
    RunEntry.objects.bulk_create(RunEntry(run=started, supply=supply) for supply in supplies)
    return sorted(run.pending(started))


def next_entries(count: int, today: date) -> list[int]:
    """The copies repeat the originals in turn, so that each database bills the same contracts."""
    untouched = run.due(today).exclude(pk__in=RunEntry.objects.values("supply"))
    supplies = list(untouched.order_by("pk")[:count])
    assert len(supplies) == count, "too few contracts are due"
    return entries_for(supplies, today)
