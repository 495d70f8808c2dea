"""What the calculator returns. Every figure is a field, so that a bill can be stored as it is."""

from dataclasses import dataclass, fields, is_dataclass
from datetime import date
from decimal import Decimal
from typing import Any, Literal

from portal.rules.periods import Period

Origin = Literal["read", "calculated", "estimated"]


@dataclass(frozen=True, slots=True)
class BillLine:
    name: str
    code: str
    kind: str
    unit: str  # empty for a fee or the cap
    period: Period
    days: int
    quantity: Decimal | None  # kWh, where the unit is ct/kWh
    rate: Decimal | None  # net, in the unit; the weighted mean of a dynamic price
    net: Decimal
    vat_percent: Decimal | None  # None: without VAT
    register: str = ""
    band: str = ""
    is_cap: bool = False
    is_dynamic: bool = False


@dataclass(frozen=True, slots=True)
class VatGroup:
    percent: Decimal | None  # None: without VAT
    net: Decimal
    vat: Decimal


@dataclass(frozen=True, slots=True)
class State:
    """What the dial shows at the end of a day."""

    date: date
    value: Decimal
    origin: Origin


@dataclass(frozen=True, slots=True)
class Usage:
    """What one register of one meter counted during the period."""

    meter: str
    register: str
    factor: Decimal
    opening: State
    closing: State
    kwh: Decimal


@dataclass(frozen=True, slots=True)
class Estimate:
    """The factors of an estimate, which §40a(2) EnWG wants on the bill."""

    register: str
    since: date  # the day of the latest reading
    yearly_kwh: Decimal
    basis: Literal["history", "expected"]
    share: Decimal  # of a year, from the latest reading to the period's end
    kwh: Decimal


@dataclass(frozen=True, slots=True)
class Bill:
    period: Period
    kwh: Decimal
    estimated: bool
    lines: tuple[BillLine, ...]
    included: tuple[BillLine, ...]
    vat_groups: tuple[VatGroup, ...]
    net: Decimal
    vat: Decimal
    gross: Decimal
    paid: Decimal
    balance: Decimal
    usage: tuple[Usage, ...]  # empty for quarter hours
    estimates: tuple[Estimate, ...]

    def as_json(self) -> dict[str, Any]:
        """Every field, with amounts as decimal strings and ISO dates."""
        places = max(3, len(f"{self.kwh:f}".partition(".")[2]))  # watt-hours, or finer
        return _plain(self) | {"kwh": f"{self.kwh:.{places}f}"}


def _plain(value: object) -> Any:
    if is_dataclass(value):
        return {field.name: _plain(getattr(value, field.name)) for field in fields(value)}
    if isinstance(value, tuple):
        return [_plain(item) for item in value]
    if isinstance(value, Decimal):
        return f"{value:f}"
    return value.isoformat() if isinstance(value, date) else value
