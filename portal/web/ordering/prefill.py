"""What we already know when an order begins."""

from datetime import date

from django.http import HttpRequest

from portal.customers.models import Customer
from portal.journeys.ordering.search import Search
from portal.supplier.models import Postcode
from portal.tariffs.models import Tariff
from portal.web import access
from portal.web.ordering.draft import Draft
from portal.web.ordering.steps.customer import CustomerStep


def begin(request: HttpRequest, tariff: Tariff, search: Search) -> Draft:
    """Someone who comes back with another tariff or search keeps all else that they typed."""
    draft = Draft.of(request) or Draft(tariff_id=tariff.pk)
    draft.tariff_id, draft.search, draft.sent = tariff.pk, request.GET.urlencode(), []
    place = {"postcode": search.postcode, "city": Postcode.objects.get(code=search.postcode).city}
    customer = place | {"country": "DE"} | _known(request, search) | draft.typed.get("kunde", {})
    if not search.is_business:
        customer["kind"] = Customer.Kind.PRIVATE
    elif customer.get("kind") != Customer.Kind.PUBLIC:
        customer["kind"] = Customer.Kind.BUSINESS
    meter = {
        **place,
        "place": "billing" if customer["postcode"] == search.postcode else "other",
        "meter_kind": search.meter_kind,
        "arrangement": search.arrangement,
        "kwh": str(search.kwh),
        "kwh_nt": str(search.low_rate_kwh),
    }
    typed_meter = draft.typed.get("zaehler", {"device1": "on"})
    if typed_meter.get("place") == "other":
        meter["place"] = "other"
    draft.typed |= {"kunde": customer, "zaehler": typed_meter | meter}
    draft.typed.setdefault("zahlung", {"delivery": Customer.Delivery.EMAIL})
    return draft


def _known(request: HttpRequest, search: Search) -> dict[str, str]:
    """A logged-in customer's own details, so that the order joins their other contracts."""
    if not request.user.is_authenticated:
        return {}
    user = access.user_of(request)
    private = {"kind": Customer.Kind.PRIVATE}
    alike = (
        user.customers.exclude(**private)
        if search.is_business
        else user.customers.filter(**private)
    )
    known = {"email": user.email}
    if customer := alike.order_by("pk").last():
        known |= _as_typed(customer, ["kind", *CustomerStep.base_fields])
        known["stated_customer_number"] = customer.number
        for number, partner in enumerate(customer.partners.all(), 1):
            fields = _as_typed(partner, ["first_name", "last_name", "birth_date"])
            known |= {f"partner{number}_{name}": value for name, value in fields.items()}
            known[f"partner{number}"] = "on"
    return known


def _as_typed(row: object, names: list[str]) -> dict[str, str]:
    values = {name: getattr(row, name, None) for name in names}
    return {
        name: f"{value:%d.%m.%Y}" if isinstance(value, date) else str(value)
        for name, value in values.items()
        if value
    }
