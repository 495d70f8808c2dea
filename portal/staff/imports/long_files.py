"""A long file is previewed and imported in the background, and its page shows how far that is."""

from collections.abc import Iterable, Iterator
from typing import Any

from django.http import HttpRequest
from django.utils import timezone, translation
from django.utils.translation import gettext_lazy as _

from portal.base import jobs
from portal.customers.models import User
from portal.journeys import tasks
from portal.journeys.imports import background
from portal.journeys.models import Upload, UploadRun
from portal.staff.frame import actions
from portal.staff.frame.actions import Act, Data, Done
from portal.staff.frame.blocks import Block, Facts, Fragment, Notice, Table
from portal.staff.frame.panels import panel
from portal.staff.frame.roles import Role

ROLES = (Role.SERVICE, Role.BILLING, Role.TARIFFS)  # each kind of file narrows this down


def start(upload: Upload, *, is_preview: bool, by: User) -> None:
    run = upload.runs.create(is_preview=is_preview, by=by)
    jobs.in_background(tasks.work_on_upload, run.pk)


def is_under_way(upload: Upload) -> bool:
    run = upload.runs.last()
    if run is None or run.outcome:
        return False
    return not background.standing(run, now=timezone.now()).is_stalled


@panel(Upload, 10)
def progress(request: HttpRequest, upload: Upload) -> Iterator[Block]:
    run = upload.runs.last()
    if run is None:
        return
    if run.outcome:
        if _is_sound(run):
            yield Notice(
                _("The file is imported") if upload.imported_at else _("Nothing is imported yet.")
            )
        yield from _report(run.outcome)
    elif (standing := background.standing(run, now=timezone.now())).is_stalled:
        yield Notice(_("The work has stopped, and nothing was imported."), "error")
    else:
        values = {"standing": standing, "is_preview": run.is_preview}
        yield Fragment("staff/import_progress.html", values)


def _is_sound(run: UploadRun) -> bool:
    return bool(run.outcome and not (run.outcome["is_refused"] or run.outcome["problems"]))


def _report(outcome: dict[str, Any]) -> Iterator[Block]:
    words = outcome[translation.get_language()]
    if outcome["is_refused"]:
        yield Notice(words["title"], "error")
    elif outcome["problems"]:
        refusal = _("Nothing can be imported until these are put right. Problems: {count}.")
        yield Notice(refusal.format(count=outcome["problems"]), "error")
        yield Table(words["title"], [_("Row"), _("Column"), _("Cause")], words["problems"])
    else:
        yield Facts(words["title"], words["counts"])
        yield from (Notice(warning, "warning") for warning in words["warnings"])


@actions.register
class ImportInBackground(Act[Upload]):
    model, slug, title = Upload, "start", _("Import now")
    roles = ROLES

    def applies(self) -> bool:
        run = self.subject.runs.last()
        return bool(run and run.is_preview and _is_sound(run) and not self.subject.imported_at)

    def preview(self, data: Data) -> Iterable[Block]:
        return progress(self.request, self.subject)

    def perform(self, data: Data) -> Done:
        start(self.subject, is_preview=False, by=self.user)
        return Done(_("The import has started."))


@actions.register
class CheckAgain(Act[Upload]):
    model, slug, title = Upload, "check", _("Check the file again")
    roles = ROLES
    asks_first = False

    def applies(self) -> bool:
        upload = self.subject
        return not upload.imported_at and upload.runs.exists() and not is_under_way(upload)

    def perform(self, data: Data) -> Done:
        start(self.subject, is_preview=True, by=self.user)
        return Done(_("The file is being read"))
