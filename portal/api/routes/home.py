"""For a customer's home automation. The token says which supply is meant."""

from datetime import timedelta
from typing import Annotated, Any

from django.http import HttpRequest
from django.utils import timezone
from ninja import Field, Router
from ninja.throttling import AuthRateThrottle

from portal.api.access import needs, own_supply, token_of
from portal.api.models import HomeScope
from portal.api.routes import metering
from portal.api.schemas.metering import EvccRateOut, OwnReadingIn, ReadingOut, UnitPricesOut
from portal.api.schemas.values import Day
from portal.billing import unit_prices
from portal.metering.models import Reading
from portal.rules.periods import Period

router = Router(tags=["Home automation"])
EVCC_DAYS = 3


class PerToken(AuthRateThrottle):
    """Against a script in a loop. Each rate counts by itself."""

    def get_cache_key(self, request: HttpRequest) -> str:
        return f"api:{self.rate}:{token_of(request).digest}"


PRICES, READINGS = PerToken("120/h"), PerToken("30/d")


@router.get("/home/prices", **needs(HomeScope.PRICES, gives=UnitPricesOut), throttle=PRICES)
def own_prices(
    request: HttpRequest,
    first_date: Day | None = None,
    days: Annotated[int, Field(ge=1, le=7)] = 2,
) -> dict[str, Any]:
    """From today, unless a day is given. A day whose prices are not yet known is left out."""
    first = first_date or timezone.localdate()
    period = Period(first, first + timedelta(days=days - 1))
    return {"items": unit_prices.over(own_supply(request), period)}


@router.get("/home/evcc", **needs(HomeScope.PRICES, gives=list[EvccRateOut]), throttle=PRICES)
def evcc_forecast(request: HttpRequest) -> list[unit_prices.UnitPrice]:
    """Today and the next two days, as far as known, as the `forecast` of evcc's custom tariff."""
    today = timezone.localdate()
    return unit_prices.over(own_supply(request), Period(today, today + timedelta(EVCC_DAYS - 1)))


@router.post("/home/readings", **needs(HomeScope.READINGS, gives=ReadingOut), throttle=READINGS)
def report_own_reading(request: HttpRequest, body: OwnReadingIn) -> Reading:
    """The same reading is stored once. A later one of the same day replaces it."""
    reading = Reading(
        date=body.date or timezone.localdate(),
        source=Reading.Source.CUSTOMER,
        created_by_id=token_of(request).created_by_id,
    )
    return metering.report(own_supply(request), reading, body)
