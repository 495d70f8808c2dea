"""A page with one form that does one thing."""

from collections.abc import Callable
from typing import Any

from django.contrib import messages
from django.http import HttpRequest, HttpResponse
from django.shortcuts import redirect, render
from django_stubs_ext import StrOrPromise

from portal.rules.messages import Refusal
from portal.web.forms import PageForm


def posted(request: HttpRequest) -> Any:
    return request.POST if request.method == "POST" else None


def form_page(
    request: HttpRequest,
    form: PageForm,
    act: Callable[[dict[str, Any]], object],
    *,
    done: StrOrPromise,
    back_url: str,
    template: str = "profile/form.html",
    **context: object,
) -> HttpResponse:
    """`profile/form.html` takes `title` and `button`, and may take `lead`, `facts` and `notes`."""
    if form.is_valid():
        try:
            act(form.cleaned_data)
        except Refusal as refusal:
            form.refuse(None, refusal)
        else:
            messages.success(request, done)
            return redirect(back_url)
    return render(request, template, {"form": form, "back_url": back_url, **context})
