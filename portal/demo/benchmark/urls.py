"""The portal's routes, and the least that a logged-in page can be."""

from django.contrib.auth.decorators import login_required
from django.http import HttpRequest, HttpResponse
from django.urls import path

from portal import urls


@login_required
def bare(request: HttpRequest) -> HttpResponse:
    return HttpResponse("OK")


urlpatterns = [path("bare/", bare, name="bare"), *urls.urlpatterns]
