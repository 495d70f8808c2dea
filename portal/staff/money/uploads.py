"""The one page for importing a file of any kind."""

from collections.abc import Iterable
from decimal import Decimal
from typing import Any

from django import forms
from django.contrib import admin
from django.core.files.uploadedfile import UploadedFile
from django.db.models import QuerySet
from django.http import HttpRequest, HttpResponse
from django.shortcuts import redirect
from django.utils.translation import gettext_lazy as _

from portal.base.text import say
from portal.formats import limits
from portal.journeys.imports import background, uploads
from portal.journeys.models import Upload
from portal.rules.messages import Refusal
from portal.staff.frame import actions, menu
from portal.staff.frame.actions import Act, Action, Data, Done, Job
from portal.staff.frame.blocks import Block, Facts, Notice, Table
from portal.staff.frame.cells import url_of
from portal.staff.frame.pages import RecordAdmin
from portal.staff.imports import downloads, long_files
from portal.staff.imports.long_files import ROLES

SHOWN = 200


@admin.register(Upload)
class UploadAdmin(RecordAdmin):
    menu = (menu.ADMINISTRATION, 15)
    columns = ["name", "created_at", "created_by", "imported_at"]
    list_select_related = ["created_by"]
    fields = ["name", "created_at", "created_by", "imported_at"]

    def get_queryset(self, request: HttpRequest) -> QuerySet[Any]:
        return super().get_queryset(request).defer("content")

    def render_change_form(
        self, request: HttpRequest, context: Any, *args: Any, **options: Any
    ) -> HttpResponse:
        upload = options["obj"]
        # Only straight after the upload, so that "Back" does not lead to the preview again.
        if request.session.pop("upload", None) == upload.pk:
            return redirect(url_of(upload, Import.slug, upload.pk))
        return super().render_change_form(request, context, *args, **options)

    def is_under_way(self, row: Upload) -> bool:
        return long_files.is_under_way(row)


def take(action: Action, file: UploadedFile, *, meter_number: str = "") -> Done:
    """Stores the file and leads to its preview."""
    limits.check_file(file.size or 0)
    upload = Upload.objects.create(
        name=file.name or "", content=file.read(), meter_number=meter_number, created_by=action.user
    )
    if background.is_long(upload):
        long_files.start(upload, is_preview=True, by=action.user)
    else:
        action.request.session["upload"] = upload.pk
    return Done(_("The file is uploaded. Nothing has been imported yet."), upload)


class UploadJob(Job):
    asks_first = opens_with_preview = False

    def about(self) -> Iterable[Block]:
        yield Notice(_("The file is recognised by its content. You see a preview first."))

    def fields(self) -> dict[str, forms.Field]:
        return {"file": forms.FileField(label=_("File"))}

    def perform(self, data: Data) -> Done:
        return take(self, data["file"])


@actions.register
class Choose(UploadJob):
    model, slug, title, on_first_page = Upload, "choose", _("Import a file"), 32
    roles = ROLES

    def about(self) -> Iterable[Block]:
        yield from super().about()
        yield downloads.templates()


@actions.register
class Import(Act[Upload]):
    model, slug, title = Upload, "import", _("Import now")
    roles = ROLES
    problems: Table | None = None

    def applies(self) -> bool:
        return self.subject.imported_at is None and not self.subject.runs.exists()

    def about(self) -> Iterable[Block]:
        """Drawn after the preview, which has refused if there are problems to list."""
        return [self.problems] if self.problems else []

    def preview(self, data: Data) -> Iterable[Block]:
        report = uploads.preview(self.subject, today=self.today, by=self.user)
        if report.problems:
            rows = [[each.row, each.column, each.cause] for each in report.problems[:SHOWN]]
            self.problems = Table(report.title, [_("Row"), _("Column"), _("Cause")], rows)
            raise Refusal(
                "Nothing can be imported until these are put right. Problems: {count}.",
                count=len(report.problems),
            )
        yield Facts(report.title, [(say(label), Decimal(count)) for label, count in report.counts])
        yield from (Notice(warning, "warning") for warning in report.warnings[:SHOWN])

    def perform(self, data: Data) -> Done:
        report = uploads.confirm(self.subject, now=self.now, by=self.user)
        counts = [f"{say(label)}: {say(count)}" for label, count in report.counts if count]
        return Done(". ".join([str(_("The file is imported")), *counts]) + ".")
