from django.utils import timezone

from portal.base import jobs
from portal.journeys import upkeep


@jobs.task
def see_to_printed() -> None:
    upkeep.printed(timezone.localdate())
