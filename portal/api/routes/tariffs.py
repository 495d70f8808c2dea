from typing import Any

from django.db.models import QuerySet
from django.http import HttpRequest
from django.utils import timezone
from django.utils.translation import gettext as _
from ninja import Query, Router
from ninja.pagination import paginate

from portal.api import problems
from portal.api.access import needs
from portal.api.models import Scope
from portal.api.paging import Cursor
from portal.api.schemas.tariffs import QuoteQuery, QuotesOut, TariffOut
from portal.base import identifiers
from portal.supplier.models.figures import Use
from portal.tariffs.models import Tariff
from portal.web.calculator.search import Search

router = Router(tags=["Tariffs"])


@router.get("/tariffs", **needs(Scope.TARIFFS_READ, gives=list[TariffOut]))
@paginate(Cursor)
def list_tariffs(request: HttpRequest) -> QuerySet[Tariff]:
    """Prices depend on the place and the meter, so they come with a quote."""
    return Tariff.objects.all()


@router.get("/quotes", **needs(Scope.TARIFFS_READ, gives=QuotesOut))
def quote(request: HttpRequest, asked: Query[QuoteQuery]) -> dict[str, Any]:
    """All that the portal's calculator would offer, from the earliest start."""
    if asked.kwh_nt >= asked.kwh:
        raise problems.invalid([("kwh_nt", _("This must be less than your whole consumption."))])
    search = Search(
        use=asked.use,
        postcode=identifiers.clean_postcode(asked.postcode),
        kwh=asked.kwh,
        low_rate_kwh=asked.kwh_nt,
        meter_kind=asked.meter_kind.value,
        arrangement=asked.arrangement.value,
        is_business=asked.is_business or asked.use == Use.BUSINESS,
    )
    return {"items": search.offers(today=timezone.localdate())}
