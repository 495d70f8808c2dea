"""What the tests have a process of the portal do, through `portal shell`."""

from datetime import timedelta

from django.utils import timezone

from portal.billing import run, tasks
from portal.billing.issuing import BillingContext
from portal.contracts.models import Supply
from portal.demo import building, logins
from portal.demo.crowd import Crowd
from portal.operations.models import DailyRun
from portal.supplier.models import Supplier


def found(contracts):
    """A real supplier, for all that the portal can tell, whose daily job is not due."""
    today = timezone.localdate()
    building.enter_master_data(today)
    Supplier.objects.update(is_demo=False)
    DailyRun.objects.create(date=today + timedelta(days=1), finished_at=timezone.now())
    logins.create("lena@example.org")
    add_contracts(range(contracts))


def add_contracts(numbers):
    crowd = Crowd(timezone.localdate())
    for number in numbers:
        crowd.add(1000 + number)


def start_run():
    tasks.distribute(run.start(timezone.localdate()).pk)


def bill_every_second(remainder):
    """Leaves the PDFs and mails to workers."""
    context = BillingContext.on(timezone.localdate())
    for entry_id in run.unfinished().get().entries.values_list("pk", flat=True)[remainder::2]:
        run.work_on(entry_id, context)


def ask_for_a_reading():
    supply = Supply.objects.earliest("pk")
    supply.reading_requests.create(
        for_date=supply.period_last_date, token="k7m2p9x4w8r3tq", asked_date=timezone.localdate()
    )
