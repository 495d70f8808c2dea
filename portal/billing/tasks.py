from django.utils import timezone

from portal.base import jobs
from portal.billing import run as billing_run
from portal.billing.issuing import Occasion
from portal.billing.models import Run


@jobs.task
def distribute(run_id: int) -> None:
    """Hands out what a run has left to do."""
    for entry_ids in billing_run.portions(Run.objects.get(pk=run_id)):
        jobs.soon(bill, *entry_ids)


@jobs.task
def bill(*entry_ids: int) -> None:
    """Bills bear the day on which they are made, however long their run has waited."""
    run = Run.objects.get(entries=entry_ids[0])
    occasion = Occasion.on(timezone.localdate(), by_id=run.started_by_id)
    for entry_id in entry_ids:
        billing_run.work_on(entry_id, occasion)
