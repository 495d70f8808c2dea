"""The meter states with which bills open and close."""

from dataclasses import dataclass
from decimal import Decimal
from typing import Any

from portal.rules import bill as calculator
from portal.rules import dials
from portal.rules.periods import DAY, Period

Dials = dict[tuple[str, str], Decimal]  # by meter number and register


@dataclass(frozen=True, kw_only=True)
class Ends:
    """A bill's first and last states. One from quarter hours has none."""

    period: Period
    opening: Dials
    closing: Dials
    digits: dict[str, int | None]

    @classmethod
    def of(cls, case: dict[str, Any]) -> "Ends":
        result = calculator.calculate(case)
        period, meters = result.period, case.get("meters", {})
        return cls(
            period=period,
            opening={
                (usage.meter, usage.register): usage.opening.value
                for usage in result.usage
                if usage.opening.date == period.first - DAY
            },
            closing={
                (usage.meter, usage.register): usage.closing.value
                for usage in result.usage
                if usage.closing.date == period.last
            },
            digits={number: meter.get("digits") for number, meter in meters.items()},
        )


@dataclass(frozen=True)
class Break:
    """A register on which a bill does not open where the one before it closed."""

    meter: str
    closing: Decimal
    opening: Decimal


def break_between(earlier: Ends, later: Ends) -> Break | None:
    """Return where two bills fail to join. Over unbilled days between them, a meter may advance."""
    is_adjacent = earlier.period.last + DAY == later.period.first
    for meter, register in sorted(earlier.closing.keys() & later.opening.keys()):
        closing, opening = earlier.closing[meter, register], later.opening[meter, register]
        turned = dials.advance(closing, opening, digits=later.digits.get(meter))
        if turned is None or (turned and is_adjacent):
            return Break(meter, closing, opening)
    return None
