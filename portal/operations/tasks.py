"""What beat starts."""

from celery import signals
from django.conf import settings
from django.utils import timezone

from portal.base import jobs
from portal.base.broker import Call
from portal.billing import tasks as billing_tasks
from portal.celery import BULK, URGENT
from portal.documents import sending
from portal.documents import tasks as document_tasks
from portal.operations import schedule, starting

signals.worker_init.connect(starting.refuse_if_unsafe)
signals.beat_init.connect(starting.refuse_if_unsafe)

URGENT_MAILS_A_SWEEP = 200


@jobs.task(name="portal.operations.tasks.sweep")
def sweep() -> None:
    """Runs in the urgent queue. What it sends expires with the next sweep, and cannot pile up."""
    urgent = sending.due(timezone.now()).filter(is_urgent=True).order_by("due_at")
    mail_ids = urgent.values_list("pk", flat=True)[:URGENT_MAILS_A_SWEEP]
    calls = [Call(document_tasks.send, [pk], URGENT, settings.SWEEP_SECONDS) for pk in mail_ids]
    jobs.after_commit([*calls, Call(catch_up, [], BULK, settings.SWEEP_SECONDS)])


@jobs.task(name="portal.operations.tasks.catch_up")
def catch_up() -> None:
    """Gets its turn only once the bulk queue is worked off: what is still due then was lost."""
    document_tasks.sweep()
    billing_tasks.resume_stalled()
    if schedule.due_since(timezone.now()):
        jobs.soon(daily)


@jobs.task(name="portal.operations.tasks.daily")
def daily() -> None:
    schedule.run_if_due(timezone.now())
