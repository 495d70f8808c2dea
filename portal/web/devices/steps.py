"""The one page on which a customer fills in or confirms something about their devices."""

from collections.abc import Callable, Sequence

from django.http import HttpRequest, HttpResponse
from django.urls import reverse

from portal.contracts.models import Supply
from portal.web.form_pages import form_page
from portal.web.forms import PageForm


def step(
    request: HttpRequest,
    supply: Supply,
    form: PageForm,
    act: Callable[[], object],
    *,
    title: str,
    paragraphs: Sequence[object] = (),
    button: str,
    done: str,
) -> HttpResponse:
    return form_page(
        request,
        form,
        lambda _data: act(),
        done=done,
        back_url=reverse("devices", args=[supply.pk]),
        template="devices/step.html",
        supply=supply,
        title=title,
        paragraphs=paragraphs,
        button=button,
    )
