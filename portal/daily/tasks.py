from django.utils import timezone

from portal.base import jobs
from portal.daily import steps


@jobs.task(name="portal.journeys.tasks.see_to_printed")
def after_printing() -> None:
    """Update what was waiting for letters to be printed."""
    steps.printed(timezone.localdate())
