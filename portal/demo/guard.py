from collections.abc import Callable

from django.conf import settings
from django.core.exceptions import MiddlewareNotUsed
from django.http import HttpRequest, HttpResponse

from portal.demo import building


class NoDemoInProductionMiddleware:
    """A demo's database has logins with a public password, so production serves nothing from it."""

    def __init__(self, get_response: Callable[[HttpRequest], HttpResponse]) -> None:
        if not settings.PRODUCTION:
            raise MiddlewareNotUsed
        self.get_response = get_response
        self.is_cleared = False

    def __call__(self, request: HttpRequest) -> HttpResponse:
        self.is_cleared = self.is_cleared or not building.is_built()
        if self.is_cleared:
            return self.get_response(request)
        text = "This database holds the demo. Production needs a database of its own."
        return HttpResponse(text, content_type="text/plain", status=503)
