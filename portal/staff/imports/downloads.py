"""The tables to fill in, and a tariff as a file."""

import io

from django.core.exceptions import PermissionDenied
from django.http import FileResponse, Http404, HttpRequest, HttpResponse
from django.urls import reverse
from django.utils import timezone
from django.utils.http import content_disposition_header
from django.utils.text import slugify
from django.utils.translation import gettext_lazy as _

from portal.base.text import say
from portal.imports.examples import TEMPLATES, WRITERS
from portal.staff.frame.blocks import Table
from portal.staff.frame.cells import Link
from portal.staff.frame.panels import download
from portal.staff.frame.site import page
from portal.tariffs.exchange import document
from portal.tariffs.models import Tariff

MEDIA_TYPES = {
    "xlsx": "application/vnd.openxmlformats-officedocument.spreadsheetml.sheet",
    "csv": "text/csv; charset=utf-8",
}


def templates() -> Table:
    def link(kind: str, ending: str) -> Link:
        return Link(
            f"{_name(kind)}.{ending}", reverse("admin:import_template", args=[kind, ending])
        )

    rows = [
        [template.title, *(link(kind, ending) for ending in WRITERS)]
        for kind, template in TEMPLATES.items()
    ]
    return Table(_("Templates to fill in"), [_("Content"), "Excel", "CSV"], rows)


@page("templates/<slug:kind>.<slug:ending>", "import_template")
def template_file(request: HttpRequest, kind: str, ending: str) -> HttpResponse:
    if not request.user.has_perm("journeys.view_upload"):
        raise PermissionDenied
    if kind not in TEMPLATES or ending not in WRITERS:
        raise Http404
    content = TEMPLATES[kind].file(ending, today=timezone.localdate())
    disposition = content_disposition_header(True, f"{_name(kind)}.{ending}")
    return HttpResponse(content, MEDIA_TYPES[ending], headers={"Content-Disposition": disposition})


@download(Tariff, "file", _("Export as a file"))
def tariff_file(request: HttpRequest, tariff: Tariff) -> FileResponse:
    content = io.BytesIO(document.export(tariff).encode())
    return FileResponse(content, as_attachment=True, filename=f"{tariff.slug}.json")


def _name(kind: str) -> str:
    return slugify(say(TEMPLATES[kind].title), allow_unicode=True)
