from django.core.cache import cache
from django.utils import timezone

from portal.base import jobs
from portal.contracts.models import Change
from portal.journeys import upkeep
from portal.journeys.imports import background

LONGEST_WRITING_SECONDS = 6 * 60 * 60  # after which the task counts as lost


def start_writing(change: Change) -> None:
    cache.set(f"writing-{change.pk}", True, LONGEST_WRITING_SECONDS)
    jobs.in_background(see_to_change, change.pk)


def is_writing(change: Change) -> bool:
    return cache.has_key(f"writing-{change.pk}")


@jobs.task
def see_to_change(change_id: int) -> None:
    try:
        upkeep.one_change(Change.objects.get(pk=change_id), today=timezone.localdate())
    finally:
        cache.delete(f"writing-{change_id}")


@jobs.task
def see_to_printed() -> None:
    upkeep.printed(timezone.localdate())


@jobs.task
def correct_bills() -> None:
    upkeep.corrections(timezone.localdate())


@jobs.task
def work_on_upload(run_id: int) -> None:
    background.work_on(run_id)
