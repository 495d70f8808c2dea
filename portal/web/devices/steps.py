"""The one page on which a customer fills in or confirms something about their devices."""

from collections.abc import Callable, Sequence
from typing import Any

from django.contrib import messages
from django.http import HttpRequest, HttpResponse
from django.shortcuts import redirect, render

from portal.contracts.models import Supply
from portal.rules.messages import Refusal
from portal.web.forms import PageForm


def data_of(request: HttpRequest) -> Any:
    return request.POST if request.method == "POST" else None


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
    if form.is_valid():
        try:
            act()
        except Refusal as refusal:
            form.refuse(None, refusal)
        else:
            messages.success(request, done)
            return redirect("devices", supply.pk)
    context = {
        "supply": supply,
        "form": form,
        "title": title,
        "paragraphs": paragraphs,
        "button": button,
    }
    return render(request, "devices/step.html", context)
