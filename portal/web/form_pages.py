"""A page with one form that does one thing."""

from collections.abc import Callable
from typing import Any, TypeVar

from django.contrib import messages
from django.http import HttpRequest, HttpResponse
from django.shortcuts import redirect, render
from django_stubs_ext import StrOrPromise

from portal.base.text import say
from portal.rules.messages import Refusal
from portal.web.forms import PageForm

T = TypeVar("T")


def posted(request: HttpRequest) -> Any:
    return request.POST if request.method == "POST" else None


def form_page(
    request: HttpRequest,
    form: PageForm,
    act: Callable[[dict[str, Any]], T],
    *,
    done: StrOrPromise | Callable[[T], str],
    back_url: str,
    refusal_at: str | None = None,
    template: str = "web/form_page.html",
    **context: object,
) -> HttpResponse:
    """`web/form_page.html` takes `title` and `button`, and may take `lead`, `facts` and `notes`.

    `done` may be a function of what `act` returns. `refusal_at` is the field that shows a refusal.
    """
    if form.is_valid():
        try:
            result = act(form.cleaned_data)
        except Refusal as refusal:
            form.refuse(refusal_at, refusal)
        else:
            messages.success(request, done(result) if callable(done) else done)
            return redirect(back_url)
    return render(request, template, {"form": form, "back_url": back_url, **context})


def attempt(request: HttpRequest, act: Callable[[], object], *, done: str) -> None:
    """For a button without fields. The next page says how it went."""
    try:
        act()
    except Refusal as refusal:
        messages.warning(request, say(refusal.message))
    else:
        messages.success(request, done)
