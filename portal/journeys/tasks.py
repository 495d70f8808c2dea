from django.utils import timezone

from portal.base import jobs
from portal.journeys import daily as daily_job


@jobs.task
def daily() -> None:
    daily_job.run(timezone.localdate())
