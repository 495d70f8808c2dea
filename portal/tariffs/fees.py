from datetime import date
from decimal import Decimal

from portal.rules.money import ZERO
from portal.tariffs.models import Fee, Tariff, VatRate


def fee_on(tariff: Tariff, kind: Fee.Kind, day: date) -> Fee | None:
    """None if the tariff's schedule does not know this fee, so that none may be charged."""
    fees = Fee.objects.filter(schedule__tariff=tariff, kind=kind, valid_from__lte=day)
    return fees.order_by("valid_from").last()


def flat_gross(tariff: Tariff, kind: Fee.Kind, day: date) -> Decimal | None:
    """None if it is charged at cost."""
    fee = fee_on(tariff, kind, day)
    if fee is None:
        return ZERO
    return fee.gross(vat_percent=VatRate.percent_on(day)) if fee.cost == Fee.Cost.FLAT else None
