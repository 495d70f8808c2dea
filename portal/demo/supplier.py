"""The fictional supplier and its two grid areas."""

from datetime import date
from decimal import Decimal

from portal.supplier import drafts
from portal.supplier.models import FuelMix, FuelProduct, GridArea, MeterOperator, Supplier

FIRST_DATE = date(2020, 1, 1)
GREEN = "Ökostrom"
TOWN, COUNTRY = "Musterstadt", "Musterland"

# No real postcode begins with 00.
AREAS = {
    TOWN: ("9900000000011", [("00100", "Musterstadt"), ("00101", "Musterstadt")]),
    COUNTRY: ("9900000000028", [("00200", "Beispielhausen")]),
}

# Invented figures: the shares in the order of `FuelMix.SOURCES`, CO₂ and radioactive waste.
MIXES = {
    FuelMix.Scope.COMPANY: "0 24.0 18.5 1.5 0 0 56.0 318 0",
    FuelMix.Scope.PRODUCT: "0 0 0 0 50.9 0 49.1 0 0",
    FuelMix.Scope.RESIDUAL: "0 20.4 15.7 1.3 50.9 0.1 11.6 270 0",
    FuelMix.Scope.GERMANY: "0 22.8 13.4 1.5 50.9 0 11.4 298 0",
}


def create() -> Supplier:
    supplier = Supplier.objects.create(
        name="Stadtwerke Musterstadt GmbH",
        street="Am Beispielwerk 1",
        postcode="00100",
        city="Musterstadt",
        state="BW",
        register_court="Amtsgericht Musterstadt",
        register_number="HRB 0000",
        directors="Erika Beispiel",
        vat_id="DE123456788",
        email="service@stadtwerke-musterstadt.example",
        phone="030 23125 000",  # from a range that is kept free for fiction
        office_hours="Montag bis Freitag, 8 bis 17 Uhr",
        office_hours_en="Monday to Friday, 8:00 to 17:00",
        website="https://stadtwerke-musterstadt.example",
        iban="DE52000000000012345678",
        bic="MUSTDEM0XXX",
        bank_name="Musterbank",
        creditor_id="DE98ZZZ09999999999",
        partner_code="9900000000004",
        is_demo=True,
    )
    meter_operator = MeterOperator.objects.create(
        name="Messdienst Muster GmbH", code="9900000000035"
    )
    for name, (code, postcodes) in AREAS.items():
        area = GridArea.objects.create(
            name=name,
            operator_name=f"Netze {name} GmbH",
            operator_code=code,
            charges_url=f"https://netze-{name.lower()}.example/netzentgelte",
            meter_operator=meter_operator,
        )
        for postcode, city in postcodes:
            area.postcodes.create(code=postcode, city=city)
    FuelProduct.objects.create(name=GREEN, name_en="Green power")
    drafts.adopt_missing(valid_from=FIRST_DATE)
    return supplier


def enter_fuel_mix(year: int) -> None:
    green = FuelProduct.objects.filter(name=GREEN).first()
    if green is None or FuelMix.objects.filter(year=year).exists():
        return
    for scope, figures in MIXES.items():
        fields = (*FuelMix.SOURCES, "co2", "radioactive_waste")
        is_ours = scope != FuelMix.Scope.GERMANY
        FuelMix.objects.create(
            year=year,
            scope=scope,
            product=green if scope == FuelMix.Scope.PRODUCT else None,
            origin="Norwegen 70 %, Österreich 30 %" if is_ours else "",
            origin_en="Norway 70%, Austria 30%" if is_ours else "",
            **dict(zip(fields, map(Decimal, figures.split()), strict=True)),
        )
