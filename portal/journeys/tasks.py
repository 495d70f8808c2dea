from django.utils import timezone

from portal.base import jobs
from portal.contracts.models import Change
from portal.journeys import upkeep
from portal.journeys.imports import background


@jobs.task
def see_to_change(change_id: int) -> None:
    upkeep.one_change(Change.objects.get(pk=change_id), today=timezone.localdate())


@jobs.task
def see_to_printed() -> None:
    upkeep.printed(timezone.localdate())


@jobs.task
def correct_bills() -> None:
    upkeep.corrections(timezone.localdate())


@jobs.task
def work_on_upload(run_id: int) -> None:
    background.work_on(run_id)
