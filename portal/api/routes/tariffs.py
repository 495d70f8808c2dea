from typing import Any

from django.db.models import QuerySet
from django.http import HttpRequest
from django.utils import timezone
from ninja import Query, Router
from ninja.pagination import paginate

from portal.api import problems
from portal.api.access import needs
from portal.api.models import Scope
from portal.api.paging import Cursor
from portal.api.schemas.tariffs import QuoteQuery, QuotesOut, TariffOut
from portal.base import identifiers
from portal.base.text import say
from portal.journeys.ordering.search import Search, require_low_rate_within
from portal.rules.messages import Refusal
from portal.tariffs.models import Tariff

router = Router(tags=["Tariffs"])


@router.get("/tariffs", **needs(Scope.TARIFFS_READ, gives=list[TariffOut]))
@paginate(Cursor)
def list_tariffs(request: HttpRequest) -> QuerySet[Tariff]:
    """Prices depend on the place and the meter, so they come with a quote."""
    return Tariff.objects.all()


@router.get("/quotes", **needs(Scope.TARIFFS_READ, gives=QuotesOut))
def quote(request: HttpRequest, asked: Query[QuoteQuery]) -> dict[str, Any]:
    """All that the portal's calculator would offer, from the earliest start."""
    try:
        require_low_rate_within(asked.kwh, asked.kwh_nt)
    except Refusal as refusal:
        raise problems.invalid([("kwh_nt", say(refusal.message))]) from None
    search = Search(
        use=asked.use,
        postcode=identifiers.clean_postcode(asked.postcode),
        kwh=asked.kwh,
        low_rate_kwh=asked.kwh_nt,
        meter_kind=asked.meter_kind.value,
        arrangement=asked.arrangement.value,
        says_business=asked.is_business,
    )
    return {"items": search.offers(today=timezone.localdate())}
