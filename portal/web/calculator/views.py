from django.http import FileResponse, Http404, HttpRequest, HttpResponse
from django.shortcuts import get_object_or_404, render
from django.utils import timezone

from portal.journeys.ordering import placing
from portal.journeys.ordering.summary import Summary
from portal.rules.messages import Refusal
from portal.supplier.models.figures import Use
from portal.tariffs import offers
from portal.tariffs.models import Tariff
from portal.web import papers
from portal.web.calculator.forms import CalculatorForm


def form_for(request: HttpRequest) -> CalculatorForm:
    """The search lives in the address, so that it can be changed, shared and ordered."""
    asked = request.GET.get("use", "")
    use = Use(asked) if asked in Use.values else Use.HOUSEHOLD
    return CalculatorForm(request.GET if "postcode" in request.GET else None, use=use)


def home(request: HttpRequest) -> HttpResponse:
    return _ask(request, form_for(request))


def results(request: HttpRequest) -> HttpResponse:
    form, today = form_for(request), timezone.localdate()
    if not form.is_valid():
        return _ask(request, form)
    search = form.search()
    try:
        found = search.offers(today=today)
    except Refusal as refusal:
        form.refuse(None, refusal)
        return _ask(request, form)
    others = (
        [] if found else [each for each in search.with_other_meters() if each.offers(today=today)]
    )
    shown = [
        Summary.of_offer(each, is_consumer=not search.is_business, today=today) for each in found
    ]
    context = {"search": search, "offers": shown, "other_searches": others}
    return render(request, "calculator/results.html", context)


def price_sheet(request: HttpRequest, slug: str) -> FileResponse:
    tariff = get_object_or_404(Tariff, slug=slug, is_offered=True)
    try:
        day = placing.earliest_start(
            wait_for_withdrawal=tariff.for_private, today=timezone.localdate()
        )
        sheet, _terms = offers.versions_on(tariff, day)
    except Refusal:
        raise Http404 from None
    return papers.paper("preisblatt", sheet=sheet, day=day)


def _ask(request: HttpRequest, form: CalculatorForm) -> HttpResponse:
    return render(request, "calculator/home.html", {"form": form, "uses": Use.choices})
