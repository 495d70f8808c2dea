from datetime import date
from decimal import Decimal

from portal.rules.money import ZERO
from portal.tariffs.models import Fee, Tariff, VatRate


def fees_on(tariff: Tariff, day: date) -> dict[str, Fee]:
    """By kind."""
    begun = Fee.objects.filter(schedule__tariff=tariff, valid_from__lte=day)
    return {fee.kind: fee for fee in begun.order_by("valid_from", "pk")}


def fee_on(tariff: Tariff, kind: Fee.Kind, day: date) -> Fee | None:
    """None if the tariff's schedule does not know this fee, so that none may be charged."""
    return fees_on(tariff, day).get(kind)


def flat_gross(tariff: Tariff, kind: Fee.Kind, day: date) -> Decimal | None:
    """None if it is charged at cost."""
    fee = fee_on(tariff, kind, day)
    if fee is None:
        return ZERO
    return fee.gross(vat_percent=VatRate.percent_on(day)) if fee.cost == Fee.Cost.FLAT else None
