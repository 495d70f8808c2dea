"""Keeps track of the daily job, so that no outage at four in the morning costs a day."""

from datetime import datetime, time, timedelta

from django.conf import settings
from django.utils import timezone

from portal.base import locks
from portal.daily import job
from portal.operations.models import DailyRun
from portal.supplier.models import Supplier

RETRY_AFTER = timedelta(hours=1)


def due_since(now: datetime) -> datetime | None:
    if not Supplier.objects.exists():
        return None
    last = DailyRun.objects.order_by("date").last()
    day = last.date + timedelta(days=1) if last else timezone.localdate(now)
    due_at = timezone.make_aware(datetime.combine(day, time(settings.DAILY_HOUR)))
    if last and last.failed_steps:
        due_at = min(due_at, last.finished_at + RETRY_AFTER)
    return due_at if due_at <= now else None


def failed_steps() -> list[str]:
    return DailyRun.objects.order_by("date").values_list("failed_steps", flat=True).last() or []


def run_if_due(now: datetime) -> None:
    with locks.hold("daily") as is_ours:
        if is_ours and due_since(now):
            _run(now)


def run(now: datetime) -> list[str]:
    """Waits for a daily job that is under way. Returns the names of the steps that failed."""
    with locks.hold("daily", wait=True):
        return _run(now)


def _run(now: datetime) -> list[str]:
    today = timezone.localdate(now)
    failed = job.run(today)
    outcome = {"finished_at": timezone.now(), "failed_steps": failed}
    DailyRun.objects.update_or_create(date=today, defaults=outcome)
    return failed
