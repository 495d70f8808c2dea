from django.utils import timezone

from portal.base import jobs
from portal.journeys import upkeep


@jobs.task(name="portal.journeys.tasks.see_to_printed")
def see_to_printed() -> None:
    upkeep.printed(timezone.localdate())
