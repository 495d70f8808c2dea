from django.http import HttpRequest, HttpResponse
from django.shortcuts import render
from django.urls import reverse

from portal.journeys.meters import reading_requests
from portal.web.readings.entry import take_reading


def report(request: HttpRequest, token: str) -> HttpResponse:
    asked = reading_requests.request_for(token)
    if asked is None:
        return render(request, "reading_link/bad_link.html", status=404)
    done_url = reverse("reading_link_thanks")
    return take_reading(request, asked.supply, done_url=done_url, is_public=True)
