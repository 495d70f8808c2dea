"""A route that needs no login says so, and is limited by network address unless it opts out."""

from collections.abc import Callable
from enum import StrEnum
from functools import wraps
from typing import Any

from allauth.core.internal import ratelimit
from django.contrib.auth.decorators import login_not_required
from django.http import HttpRequest, HttpResponseBase

View = Callable[..., HttpResponseBase]


class Limit(StrEnum):
    """Each has its rate in `ACCOUNT_RATE_LIMITS`."""

    FORM = "public_form"
    ORDER = "order"
    PDF = "public_pdf"
    LINK = "secret_link"


# Merely opening these costs much, or tries a secret.
COUNT_EVERY_REQUEST = (Limit.PDF, Limit.LINK)


def public(view: View, limit: Limit | None = Limit.FORM) -> View:
    @login_not_required
    @wraps(view)
    def wrapper(request: HttpRequest, **arguments: Any) -> HttpResponseBase:
        if limit and _is_over(request, limit):
            return ratelimit.respond_429(request)
        return view(request, **arguments)

    return wrapper


def _is_over(request: HttpRequest, limit: Limit) -> bool:
    if request.method in ("GET", "HEAD") and limit not in COUNT_EVERY_REQUEST:
        return False
    return not ratelimit.consume(request, app="allauth.account", action=limit, limit_get=True)
