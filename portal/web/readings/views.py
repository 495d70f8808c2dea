from django.contrib.auth.decorators import login_required
from django.core.paginator import Paginator
from django.http import HttpRequest, HttpResponse
from django.shortcuts import redirect, render
from django.urls import reverse

from portal.web import access
from portal.web.readings import entry, history

PAGE_SIZE = 20


@login_required
def meters(request: HttpRequest) -> HttpResponse:
    supplies = list(access.supplies(request))
    if len(supplies) == 1:
        return redirect("readings", supplies[0].pk)
    return render(request, "readings/meters.html", {"supplies": supplies})


@login_required
def readings(request: HttpRequest, pk: int) -> HttpResponse:
    supply = access.supply(request, pk)
    page = Paginator(history.readings_of(supply), PAGE_SIZE).get_page(request.GET.get("seite"))
    context = {"supply": supply, "page": page, "rows": history.chart_rows(supply)}
    return render(request, "readings/readings.html", context)


@login_required
def report(request: HttpRequest, pk: int) -> HttpResponse:
    supply = access.supply(request, pk)
    return entry.take_reading(request, supply, done_url=reverse("readings", args=[pk]))
