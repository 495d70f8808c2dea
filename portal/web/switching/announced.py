"""Changes that the supplier has announced."""

from django.contrib.auth.decorators import login_required
from django.db.models import QuerySet
from django.http import FileResponse, HttpRequest, HttpResponse
from django.shortcuts import get_object_or_404, redirect, render
from django.utils import timezone
from django.utils.translation import gettext as _

from portal.contracts.models import Change, Notice
from portal.journeys.changes import objections
from portal.web import access, papers
from portal.web.form_pages import attempt


def price_changes(request: HttpRequest) -> HttpResponse:
    changes = _published().select_related("tariff").order_by("-wished_date", "-pk")
    return render(request, "switching/price_changes.html", {"changes": changes})


def price_sheet(request: HttpRequest, pk: int) -> FileResponse:
    change = get_object_or_404(_published().exclude(sheet=None), pk=pk)
    assert change.sheet is not None
    day = max(change.wished_date, change.sheet.valid_from)
    return papers.paper("preisblatt", sheet=change.sheet, day=day)


@login_required
def object_to_transfer(request: HttpRequest, pk: int) -> HttpResponse:
    notice = get_object_or_404(Notice, pk=pk, contract__in=access.contracts(request))
    today = timezone.localdate()
    if request.method != "POST" and objections.is_possible(notice, today=today):
        return render(request, "switching/objection.html", {"notice": notice})
    attempt(
        request,
        lambda: objections.object_to(notice, today=today),
        done=_("We have your objection. Your contract stays with us."),
    )
    return redirect("contract", notice.contract_id)


def _published() -> QuerySet[Change]:
    return Change.objects.filter(
        released_date__isnull=False,
        kind__in=[Change.Kind.PRICE, Change.Kind.PASSED_THROUGH],
        tariff__terms__price_change_on_web=True,
    ).distinct()
