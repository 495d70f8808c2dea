from django.contrib.auth.decorators import login_required
from django.http import HttpRequest, HttpResponse
from django.shortcuts import redirect, render
from django.urls import reverse

from portal.web import access
from portal.web.paging import page_of
from portal.web.readings import entry, history


@login_required
def meters(request: HttpRequest) -> HttpResponse:
    supplies = list(access.supplies(request))
    if len(supplies) == 1:
        return redirect("readings", supplies[0].pk)
    return render(request, "readings/meters.html", {"supplies": supplies})


@login_required
def readings(request: HttpRequest, pk: int) -> HttpResponse:
    supply = access.supply(request, pk)
    page = page_of(request, history.readings_of(supply))
    context = {"supply": supply, "page": page, "rows": history.chart_rows(supply)}
    return render(request, "readings/readings.html", context)


@login_required
def report(request: HttpRequest, pk: int) -> HttpResponse:
    supply = access.supply(request, pk)
    return entry.take_reading(request, supply, done_url=reverse("readings", args=[pk]))
