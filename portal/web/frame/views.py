import mimetypes

from django.db.models import Max
from django.http import FileResponse, Http404, HttpRequest, HttpResponse
from django.shortcuts import get_object_or_404, render
from django.utils import timezone
from django.views.decorators.cache import cache_control

from portal.rules.messages import Refusal
from portal.supplier import texts
from portal.supplier.models import FuelMix, LegalText, Supplier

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
        body = texts.filled_in(LegalText.on(kind, timezone.localdate()))
    except Refusal:
        body = ""
    return render(request, "frame/legal_text.html", {"title": kind.label, "body": body})


def fuel_mix(request: HttpRequest) -> HttpResponse:
    """§42 EnWG."""
    published = FuelMix.objects.filter(year__lt=timezone.localdate().year)
    year = published.aggregate(latest=Max("year"))["latest"]
    mixes = published.filter(year=year or 0).select_related("product")
    order = FuelMix.Scope.values
    columns = [(mix, _shares(mix)) for mix in sorted(mixes, key=lambda mix: order.index(mix.scope))]
    return render(request, "frame/fuel_mix.html", {"year": year, "mixes": columns})


def _shares(mix: FuelMix) -> list[tuple[object, object]]:
    fields = (field for field in FuelMix._meta.fields if field.name in FuelMix.SOURCES)
    return [(field.verbose_name, getattr(mix, field.name)) for field in fields]
