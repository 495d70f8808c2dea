"""One tariff of each of five kinds."""

from datetime import date
from typing import Any

from portal.demo import fees, prices, supplier, terms
from portal.rules.terms import Terms
from portal.supplier.models import FuelProduct, GridArea, LegalText, WeightProfile
from portal.supplier.models.figures import Use
from portal.tariffs.models import Tariff

BUSINESS, HOUSEHOLD, DEVICES, SPECIAL, HEATING = "gewerbe", "zuhause", "flex", "natur", "waerme"
FIXED_TERMS = {BUSINESS: terms.business, HEATING: terms.heating}

CONDITIONS = """\
Dies ist ein Platzhalter für die Vorführung. Im Betrieb stehen hier die Allgemeinen \
Geschäftsbedingungen von {name}.

# 1. Gegenstand
{name} liefert den gesamten Strombedarf der im Auftrag genannten Verbrauchsstelle außerhalb der \
Grundversorgung.

# 2. Laufzeit, Kündigung und Preise
Es gelten die Angaben in der Vertragszusammenfassung und im Preisblatt.

# 3. Abrechnung
Der Verbrauch wird mindestens einmal im Jahr abgerechnet. Bis dahin zahlen Sie Abschläge.
"""


def create() -> None:
    conditions = LegalText.objects.create(
        kind=LegalText.Kind.TERMS,
        name="Allgemeine Geschäftsbedingungen",
        name_en="Terms and conditions",
        body=CONDITIONS,
        valid_from=supplier.FIRST_DATE,
    )
    special_fees = fees.create("Pauschalen Sondervertrag", "Special contract fees", fees.SPECIAL)
    business = _tariff(
        BUSINESS,
        name="Muster Gewerbe",
        description="Für Betriebe mit Zweitarifzähler. Je mehr Sie brauchen, desto günstiger.",
        description_en="For businesses with a two-rate meter. The more you use, the cheaper.",
        use=Use.BUSINESS,
        for_private=False,
        for_business=True,
        max_kwh=100_000,
        billing_month=12,
        profile="Gewerbe",
        areas=[supplier.TOWN],
        fee_schedule=fees.create("Pauschalen Gewerbe", "Business fees", fees.BUSINESS),
    )
    household = _tariff(
        HOUSEHOLD,
        name="Muster Zuhause",
        description="Strom für Ihren Haushalt, ohne Mindestlaufzeit.",
        description_en="Electricity for your home, with no minimum term.",
        use=Use.HOUSEHOLD,
        billing_month=12,
        profile="Haushalt",
        fee_schedule=fees.create("Pauschalen Haushalt", "Household fees", fees.HOUSEHOLD),
    )
    devices = _tariff(
        DEVICES,
        name="Muster Flex",
        description="Für Wärmepumpe, Wallbox und Speicher, mit verringerten Netzentgelten.",
        description_en="For a heat pump, wallbox or battery, with reduced grid charges.",
        use=Use.DEVICE,
        profile="Heizung",
        fee_schedule=fees.create("Pauschalen Flex", "Flex fees", fees.DEVICES),
    )
    special = _tariff(
        SPECIAL,
        name="Muster Natur",
        description="Strom aus erneuerbaren Energien, für Haushalt und Gewerbe.",
        description_en="Electricity from renewable sources, for homes and businesses.",
        use=Use.HOUSEHOLD,
        for_business=True,
        asks_register_data=True,
        profile="Haushalt",
        fee_schedule=special_fees,
        fuel_product=FuelProduct.objects.get(name=supplier.GREEN),
    )
    heating = _tariff(
        HEATING,
        name="Muster Wärme",
        description="Für Speicherheizung, Direktheizung und Wärmepumpe mit Zweitarifzähler.",
        description_en="For storage heating, direct heating or a heat pump on a two-rate meter.",
        use=Use.HEATING,
        for_business=True,
        may_decline_prepayment_meter=True,
        max_kwh=100_000,
        profile="Heizung",
        fee_schedule=special_fees,
    )
    prices.business(business)
    prices.household(household)
    prices.devices(devices)
    prices.special(special)
    prices.heating(heating)
    for tariff, rules in (
        (business, terms.business(date(2021, 12, 31))),
        (household, terms.household()),
        (devices, terms.devices()),
        (special, terms.special()),
        (heating, terms.heating(date(2021, 12, 31))),
    ):
        _enter_terms(tariff, rules, conditions, valid_from=prices.FIRST_DATE)


def enter_fixed_terms(year: int) -> None:
    """Two of the tariffs bind to a fixed date, which moves on with each year's offer."""
    first = date(year, 1, 1)
    for tariff in Tariff.objects.filter(slug__in=FIXED_TERMS).exclude(terms__valid_from=first):
        if latest := tariff.terms.first():
            rules = FIXED_TERMS[tariff.slug](date(year + 1, 12, 31))
            _enter_terms(tariff, rules, latest.conditions, valid_from=first)


def _tariff(slug: str, *, profile: str, areas: list[str] | None = None, **fields: Any) -> Tariff:
    weights = WeightProfile.objects.filter(name=profile).first()
    tariff = Tariff.objects.create(slug=slug, is_offered=True, weights=weights, **fields)
    tariff.grid_areas.set(GridArea.objects.filter(name__in=areas or supplier.AREAS))
    return tariff


def _enter_terms(tariff: Tariff, rules: Terms, conditions: LegalText, *, valid_from: date) -> None:
    tariff.terms.create(conditions=conditions, valid_from=valid_from, **vars(rules))
