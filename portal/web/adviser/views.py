from typing import Any

from allauth.core import ratelimit
from django.contrib.auth.decorators import login_required
from django.http import HttpRequest, HttpResponse
from django.shortcuts import render
from django.utils import timezone

from portal.contracts import load_curves
from portal.journeys.modules import advising, eligibility, requests
from portal.journeys.ordering.search import Search
from portal.rules.messages import Refusal
from portal.rules.periods import Period
from portal.supplier.models.figures import Use
from portal.tariffs.catalog import Catalog
from portal.tariffs.choices import Arrangement
from portal.tariffs.fees import flat_gross
from portal.tariffs.models import Fee
from portal.tariffs.sites import Stretch
from portal.web import access
from portal.web.adviser import results
from portal.web.adviser.forms import PublicForm, UseForm
from portal.web.form_pages import posted


def public(request: HttpRequest) -> HttpResponse:
    if _uploads_too_often(request):
        return render(request, "429.html", status=429)
    form = PublicForm(posted(request), request.FILES or None, initial=PublicForm.START)
    context: dict[str, Any] = {"form": form}
    if form.is_valid():
        try:
            stretch = _best_offer(form.cleaned_data)
            context |= _advice(form, [stretch], form.uploaded)
        except Refusal as refusal:
            form.refuse(None, refusal)
    return render(request, "adviser/adviser.html", context)


@login_required
def own(request: HttpRequest, pk: int) -> HttpResponse:
    if _uploads_too_often(request):
        return render(request, "429.html", status=429)
    supply, today = access.running_supply(request, pk), timezone.localdate()
    day = requests.earliest_date(supply, today=today)
    options = {option.module: option for option in eligibility.options(supply, day)}
    lacks_device = not eligibility.devices_on(supply, day)
    start = vars(advising.use_of(supply, day)) | {"shift": "50", "lacks_device": lacks_device}
    is_separate = supply.point.arrangement == Arrangement.SEPARATE
    form = UseForm(request.POST or start, request.FILES or None, is_separate=is_separate)
    context: dict[str, Any] = {
        "form": form,
        "supply": supply,
        "present": supply.module_on(day),
        "is_example": lacks_device,
    }
    if form.is_valid():
        measured = form.uploaded or load_curves.year_until(supply, today)
        try:
            context |= _advice(form, advising.stretches(supply, Period.year_from(day)), measured)
        except Refusal as refusal:
            form.refuse(None, refusal)
        for option in context.get("options", ()):
            option["eligibility"] = options.get(option["module"])
    return render(request, "adviser/adviser.html", context)


def _uploads_too_often(request: HttpRequest) -> bool:
    return bool(request.FILES) and not ratelimit.consume(request, action="adviser_upload")


def _advice(form: UseForm, stretches: list[Stretch], measured: Any) -> dict[str, Any]:
    day = stretches[0].period.first
    return results.advice(stretches, form.cleaned_data, measured, Catalog()) | {
        "is_uploaded": bool(form.uploaded),
        "smart_meter_fee": flat_gross(stretches[0].sheet.tariff, Fee.Kind.EARLY_SMART_METER, day),
    }


def _best_offer(values: dict[str, Any]) -> Stretch:
    """Our cheapest tariff for devices, at this postcode and under Module 1."""
    kwh = values["household_kwh"] + values["device_kwh"]
    search = Search(
        use=Use.DEVICE,
        postcode=values["postcode"],
        kwh=kwh,
        low_rate_kwh=kwh // 2,
        meter_kind=values["meter_kind"],
        arrangement=values["arrangement"],
    )
    found = search.offers(today=timezone.localdate())
    if not found:
        raise Refusal("We have no tariff for such a device at this postcode. Please ask us.")
    best = found[0]
    year = Period.year_from(best.quote.bill.period.first)
    return Stretch(period=year, sheet=best.sheet, terms=best.terms, site=search.site())
