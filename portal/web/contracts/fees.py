"""A tariff's fees as a customer reads them."""

from datetime import date
from decimal import Decimal

from portal.base import text
from portal.rules.messages import Message
from portal.tariffs import fees
from portal.tariffs.models import Fee, Tariff


def fees_on(tariff: Tariff, day: date, *, vat_percent: Decimal) -> list[tuple[Fee, Message | str]]:
    return [(fee, _price(fee, vat_percent)) for fee in fees.fees_on(tariff, day).values()]


def _price(fee: Fee, vat_percent: Decimal) -> Message | str:
    amount = text.euros(fee.gross(vat_percent=vat_percent, actual_cost=Decimal(0)))
    if fee.cost == Fee.Cost.FLAT:
        return Message("{amount} a meter", amount=amount) if fee.is_per_meter else amount
    if not fee.amount:
        return Message("Actual cost")
    if fee.cost == Fee.Cost.AT_LEAST:
        return Message("Actual cost, at least {amount}", amount=amount)
    return Message("Actual cost plus {amount}", amount=amount)
