from itertools import islice

from portal.base import jobs
from portal.billing import run as billing_run
from portal.billing.issuing import Occasion
from portal.billing.models import Run, RunEntry

ENTRIES_A_TASK = 10


@jobs.task
def distribute(run_id: int) -> None:
    """Hands out what a run has left to do."""
    ids = iter(billing_run.pending(Run.objects.get(pk=run_id)))
    while chunk := list(islice(ids, ENTRIES_A_TASK)):
        jobs.soon(bill, *chunk)


@jobs.task
def bill(*entry_ids: int) -> None:
    run = RunEntry.objects.select_related("run").get(pk=entry_ids[0]).run
    occasion = Occasion.on(run.date, by_id=run.started_by_id)
    for entry_id in entry_ids:
        billing_run.work_on(entry_id, occasion)
