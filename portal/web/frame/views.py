import mimetypes

from django.http import FileResponse, Http404, HttpRequest, HttpResponse
from django.shortcuts import get_object_or_404, render
from django.utils import timezone
from django.views.decorators.cache import cache_control

from portal.rules.messages import Refusal
from portal.supplier import texts
from portal.supplier.fuel_mix import published
from portal.supplier.models import FuelMix, LegalText, Supplier
from portal.tariffs.models import Tariff

briefly_cached = cache_control(public=True, max_age=300)


@briefly_cached
def accent(request: HttpRequest) -> HttpResponse:
    colour = Supplier.get_or_blank().colour
    return HttpResponse(f":root {{ --accent: {colour}; }}\n", content_type="text/css")


@briefly_cached
def logo(request: HttpRequest) -> FileResponse:
    picture = get_object_or_404(Supplier.objects.exclude(logo="")).logo
    try:
        return FileResponse(picture.open(), content_type=mimetypes.guess_type(picture.url)[0])
    except FileNotFoundError:
        raise Http404 from None


def legal_text(request: HttpRequest, kind: LegalText.Kind) -> HttpResponse:
    try:
        body = texts.wording_on(kind, timezone.localdate())
    except Refusal:
        body = ""
    return render(request, "frame/legal_text.html", {"title": kind.label, "body": body})


def fuel_mix(request: HttpRequest) -> HttpResponse:
    """§42 EnWG."""
    products = set(Tariff.objects.values_list("fuel_product", flat=True))
    mixes = published(products, today=timezone.localdate())
    year = mixes[0].year if mixes else None
    columns = [(mix, _shares(mix)) for mix in mixes]
    return render(request, "frame/fuel_mix.html", {"year": year, "mixes": columns})


def _shares(mix: FuelMix) -> list[tuple[object, object]]:
    fields = (field for field in FuelMix._meta.fields if field.name in FuelMix.SOURCES)
    return [(field.verbose_name, getattr(mix, field.name)) for field in fields]
