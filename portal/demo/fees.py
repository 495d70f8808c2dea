"""Four fee schedules, as municipal suppliers have published them."""

from collections.abc import Container
from decimal import Decimal

from portal.demo.supplier import FIRST_DATE
from portal.tariffs.models import Fee, FeeSchedule

Kind = Fee.Kind
NET, GROSS, NO_VAT = Fee.Vat.ON_TOP, Fee.Vat.INCLUDED, Fee.Vat.NONE
FLAT, AT_LEAST, PLUS_COST = Fee.Cost.FLAT, Fee.Cost.AT_LEAST, Fee.Cost.PLUS

Row = tuple[Kind, str, Fee.Vat, Fee.Cost]

BUSINESS: list[Row] = [
    (Kind.REMINDER, "2.50", NO_VAT, FLAT),
    (Kind.DISCONNECTION, "31.50", NO_VAT, FLAT),
    (Kind.DISCONNECTION_OUTSIDE, "0", NO_VAT, PLUS_COST),
    (Kind.RECONNECTION, "31.50", NET, FLAT),
    (Kind.RECONNECTION_LATE, "0", NET, PLUS_COST),
    (Kind.ACCESS_REFUSED, "0", NO_VAT, PLUS_COST),
    (Kind.EXTRA_BILL, "6.00", NET, FLAT),
    (Kind.REPRINT, "6.00", NET, FLAT),
]
HOUSEHOLD: list[Row] = [
    (Kind.REMINDER, "6.50", NO_VAT, FLAT),
    (Kind.COLLECTION_VISIT, "26.50", NO_VAT, FLAT),
    (Kind.RETURNED_DEBIT, "4.00", NO_VAT, PLUS_COST),
    (Kind.DISCONNECTION, "53.00", NO_VAT, FLAT),
    (Kind.DISCONNECTION_OUTSIDE, "0", NO_VAT, PLUS_COST),
    (Kind.CUTTING, "53.00", NO_VAT, PLUS_COST),
    (Kind.RECONNECTION, "53.00", NET, FLAT),
    (Kind.RECONNECTION_LATE, "53.00", NET, AT_LEAST),
    (Kind.NOT_MET, "26.50", NO_VAT, FLAT),
    (Kind.EXTRA_BILL, "6.75", NET, FLAT),
]
DEVICES: list[Row] = [
    (Kind.REMINDER, "3.50", NO_VAT, FLAT),
    (Kind.DISCONNECTION, "42.00", NO_VAT, FLAT),
    (Kind.DISCONNECTION_OUTSIDE, "0", NO_VAT, PLUS_COST),
    (Kind.RECONNECTION, "42.02", NET, FLAT),
    (Kind.RECONNECTION_LATE, "0", NO_VAT, PLUS_COST),
    (Kind.ACCESS_REFUSED, "35.00", NET, FLAT),
    (Kind.EXTRA_BILL, "8.00", NET, FLAT),
    (Kind.REPRINT, "0", NO_VAT, FLAT),
    (Kind.HISTORY, "8.00", NET, FLAT),
    (Kind.EARLY_SMART_METER, "100.00", GROSS, FLAT),
    (Kind.METER_TEST, "120.00", NET, FLAT),  # this one figure is made up
]
SPECIAL: list[Row] = [
    (Kind.REMINDER, "3.00", NO_VAT, FLAT),
    (Kind.COLLECTION_VISIT, "30.00", NO_VAT, FLAT),
    (Kind.RETURNED_DEBIT, "0", NO_VAT, PLUS_COST),
    (Kind.DISCONNECTION, "50.50", NO_VAT, FLAT),
    (Kind.RECONNECTION, "50.50", GROSS, FLAT),
    (Kind.RECONNECTION_LATE, "114.50", GROSS, FLAT),
    (Kind.EXTRA_BILL, "10.00", GROSS, FLAT),
]


def create(
    name: str, name_en: str, rows: list[Row], *, per_meter: Container[Kind] = ()
) -> FeeSchedule:
    schedule = FeeSchedule.objects.create(name=name, name_en=name_en)
    for kind, amount, vat, cost in rows:
        schedule.fees.create(
            kind=kind,
            amount=Decimal(amount),
            vat=vat,
            cost=cost,
            is_per_meter=kind in per_meter,
            valid_from=FIRST_DATE,
        )
    return schedule
