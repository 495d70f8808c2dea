from datetime import timedelta

from django.conf import settings
from django.utils import timezone

from portal.base import jobs, outages
from portal.billing import run as billing_run
from portal.billing.issuing import BillingContext
from portal.billing.models import Run


@jobs.task(name="portal.billing.tasks.distribute")
def distribute(run_id: int) -> None:
    """Queue a background job for each batch that a run has left to do."""
    run = Run.objects.get(pk=run_id)
    _note_movement(run)
    jobs.for_each(bill, billing_run.portions(run))


@jobs.task(name="portal.billing.tasks.bill")
def bill(*entry_ids: int) -> None:
    """Bill these entries of a run. The bills are dated today, however long the run has waited.

    Their PDFs and mails are done here too, or they would be queued behind the whole run.
    """

    def work() -> None:
        run = Run.objects.get(entries=entry_ids[0])
        context = BillingContext.on(timezone.localdate(), by_id=run.started_by_id)
        for entry_id in entry_ids:
            billing_run.work_on(entry_id, context)
        _note_movement(run)

    with jobs.inline():
        outages.outlast(work)


def resume_stalled() -> None:
    """Queue again what is left of the runs that have stopped making progress."""
    quiet_since = timezone.now() - timedelta(seconds=settings.SWEEP_SECONDS)
    for run in billing_run.unfinished().filter(moved_at__lt=quiet_since):
        distribute(run.pk)


def _note_movement(run: Run) -> None:
    Run.objects.filter(pk=run.pk).update(moved_at=timezone.now())
