from django.contrib.auth.decorators import login_required
from django.http import Http404, HttpRequest, HttpResponse
from django.shortcuts import get_object_or_404
from django.utils import timezone
from django.utils.translation import gettext as _

from portal.contracts.models import LevyRelief
from portal.journeys.modules import reliefs
from portal.web import access
from portal.web.devices.forms import StatementsForm
from portal.web.devices.steps import step
from portal.web.form_pages import posted
from portal.web.forms import PageForm


@login_required
def declare(request: HttpRequest, pk: int, kind: str) -> HttpResponse:
    supply = access.running_supply(request, pk)
    if kind not in LevyRelief.Kind.values:
        raise Http404
    relief = LevyRelief.Kind(kind)
    return step(
        request,
        supply,
        StatementsForm(posted(request), reliefs.statements(relief)),
        lambda: reliefs.declare(supply, relief, today=timezone.localdate()),
        title=str(relief.label),
        paragraphs=[reliefs.EFFECTS[relief], _("It counts from the day of your declaration.")],
        button=_("Make the declaration"),
        done=_("Thank you. Your bill now allows for the exemption."),
    )


@login_required
def end(request: HttpRequest, pk: int, relief_id: int) -> HttpResponse:
    supply = access.supply(request, pk)
    relief = get_object_or_404(supply.levy_reliefs(), pk=relief_id)
    return step(
        request,
        supply,
        PageForm(posted(request)),
        lambda: reliefs.end(supply, relief, today=timezone.localdate()),
        title=_("Is your declaration no longer true?"),
        paragraphs=[relief, _("From tomorrow you pay the levies in full again.")],
        button=_("End the exemption"),
        done=_("The exemption ends today."),
    )
