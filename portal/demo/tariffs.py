"""One tariff of each of five kinds, and a dynamic one."""

from dataclasses import replace
from datetime import date
from decimal import Decimal
from typing import Any

from portal.demo import fees, prices, supplier, terms
from portal.rules.terms import Terms
from portal.supplier.models import FuelProduct, GridArea, LegalText, WeightProfile
from portal.supplier.models.figures import Use
from portal.tariffs.choices import Unit
from portal.tariffs.models import Charge, Fee, Tariff

BUSINESS, HOUSEHOLD, DEVICES, SPECIAL, HEATING = "gewerbe", "zuhause", "flex", "natur", "waerme"
DYNAMIC = "dynamisch"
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
        fee_schedule=fees.create(
            "Pauschalen Haushalt", "Household fees", fees.HOUSEHOLD, per_meter=[Fee.Kind.EXTRA_BILL]
        ),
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


def create_dynamic() -> Tariff:
    flex = Tariff.objects.get(slug=DEVICES)
    tariff = Tariff.objects.create(
        slug=DYNAMIC,
        name="Muster Dynamisch",
        description=(
            "Der Preis folgt jede Viertelstunde der Strombörse. Wer seinen Verbrauch verschiebt, "
            "kann sparen. Der Preis kann aber auch stark steigen, und das Risiko tragen Sie. Sie "
            "brauchen ein intelligentes Messsystem, das Sie bei uns bestellen können."
        ),
        description_en=(
            "The price follows the power exchange every quarter hour. If you shift your use, you "
            "can save. But the price can also rise sharply, and that risk is yours. You need a "
            "smart meter, which you can order from us."
        ),
        use=flex.use,
        is_offered=True,
        weights=Tariff.objects.get(slug=HOUSEHOLD).weights,
        fee_schedule=flex.fee_schedule,
    )
    tariff.grid_areas.set(flex.grid_areas.all())
    sheet = tariff.sheets.create(valid_from=prices.FIRST_DATE, is_dynamic=True, **prices.INVENTED)
    sheet.on_top.set(Charge.objects.all())
    for unit, net, name, name_en in (
        (Unit.YEAR, "96.00", "Grundpreis", "Standing charge"),
        (Unit.KWH, "3.90", "Aufschlag auf den Börsenpreis", "Margin on the day-ahead price"),
    ):
        sheet.prices.create(unit=unit, net=Decimal(net), name=name, name_en=name_en)
    rules = replace(terms.devices(), first_term_months=None, guarantee=terms.Guarantee.NONE)
    conditions = flex.terms.get().conditions
    tariff.terms.create(conditions=conditions, valid_from=prices.FIRST_DATE, **vars(rules))
    return tariff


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
