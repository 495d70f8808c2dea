from typing import Any

from django.core.paginator import Page, Paginator
from django.http import HttpRequest


def page_of(request: HttpRequest, rows: Any, *, size: int = 20) -> "Page[Any]":
    """The page that a link of `web/pager.html` asks for."""
    return Paginator(rows, size).get_page(request.GET.get("seite"))
