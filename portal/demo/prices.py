"""The demo's price sheets. Those for businesses and heating are published ones."""

from datetime import date, time
from decimal import Decimal
from typing import Any

from django.db.models import QuerySet

from portal.rules.registers import Band, RegisterRole
from portal.tariffs.choices import Arrangement, PriceKind, Unit
from portal.tariffs.models import Charge, PriceSheet, Tariff

FIRST_DATE = date(2021, 1, 1)
INVENTED = {"remark": "Die Preise sind erfunden.", "remark_en": "These prices are invented."}
NAMES = {
    Unit.YEAR: ("Grundpreis", "Standing charge"),
    Unit.MONTH: ("Grundpreis", "Standing charge"),
    Unit.BILL: ("Abrechnungspreis", "Billing charge"),
    Unit.KWH: ("Arbeitspreis", "Unit price"),
}
# By arrangement: HT and NT in ct/kWh, and EUR a year.
HEATING = {
    date(2023, 11, 1): {
        Arrangement.JOINT: ("41.17", "36.43", "121.85"),
        Arrangement.SEPARATE: ("36.81", "36.81", "79.83"),
    },
    date(2024, 1, 1): {
        Arrangement.JOINT: ("27.14", "21.68", "141.18"),
        Arrangement.SEPARATE: ("22.05", "22.05", "99.16"),
    },
}


def business(tariff: Tariff) -> None:
    sheet = _sheet(tariff, on_top=Charge.objects.filter(kind__in=[PriceKind.LEVY, PriceKind.TAX]))
    _price(sheet, Unit.MONTH, "10.08")
    _price(sheet, Unit.BILL, "6.00")
    for from_kwh, net in ((0, "13.423"), (10_000, "13.123"), (30_000, "12.633")):
        _price(sheet, Unit.KWH, net, register=RegisterRole.HT, from_kwh=from_kwh)
    _price(sheet, Unit.KWH, "10.954", register=RegisterRole.NT)


def household(tariff: Tariff) -> None:
    sheet = _sheet(tariff, on_top=Charge.objects.filter(kind=PriceKind.TAX), **INVENTED)
    _price(sheet, Unit.YEAR, "120.00")
    _price(sheet, Unit.YEAR, "132.00", meter_kind="modern")
    _price(sheet, Unit.YEAR, "153.00", meter_kind="smart")
    _price(sheet, Unit.KWH, "26.45")


def devices(tariff: Tariff) -> None:
    sheet = _sheet(tariff, on_top=Charge.objects.all(), **INVENTED)
    _price(sheet, Unit.YEAR, "60.00")
    _price(sheet, Unit.KWH, "13.50", modules=["none", "1", "2"])
    for band, net, name, name_en in (
        (Band.HT, "14.20", "Arbeitspreis Hochlast", "Unit price, high band"),
        (Band.ST, "13.50", "Arbeitspreis Standardlast", "Unit price, standard band"),
        (Band.NT, "12.60", "Arbeitspreis Niedriglast", "Unit price, low band"),
    ):
        _price(sheet, Unit.KWH, net, modules=["1+3"], band=band, name=name, name_en=name_en)


def special(tariff: Tariff) -> None:
    sheet = _sheet(tariff, on_top=Charge.objects.none(), **INVENTED)
    _price(sheet, Unit.YEAR, "138.00")
    _price(sheet, Unit.KWH, "27.30")
    _price(sheet, Unit.KWH, "29.10", grid_area=tariff.grid_areas.order_by("pk").last())


def heating(tariff: Tariff) -> None:
    for valid_from, arrangements in HEATING.items():
        sheet = _sheet(tariff, on_top=Charge.objects.none(), valid_from=valid_from)
        for arrangement, (high, low, base) in arrangements.items():
            _price(sheet, Unit.YEAR, base, arrangement=arrangement)
            _price(sheet, Unit.KWH, high, arrangement=arrangement, register=RegisterRole.HT)
            _price(sheet, Unit.KWH, low, arrangement=arrangement, register=RegisterRole.NT)
        sheet.high_rate_times.create(first_weekday=0, last_weekday=4, start=time(6), end=time(22))
        sheet.high_rate_times.create(first_weekday=5, last_weekday=5, start=time(6), end=time(13))


def _sheet(tariff: Tariff, *, on_top: QuerySet[Charge], **fields: Any) -> PriceSheet:
    sheet = tariff.sheets.create(**{"valid_from": FIRST_DATE, **fields})
    sheet.on_top.set(on_top)
    return sheet


def _price(sheet: PriceSheet, unit: Unit, net: str, *, register: str = "", **fields: Any) -> None:
    name, name_en = (f"{name} {register}".strip() for name in NAMES[unit])
    names = {"name": name, "name_en": name_en}
    sheet.prices.create(unit=unit, net=Decimal(net), register=register, **names | fields)
