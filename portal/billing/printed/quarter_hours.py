"""Build what a bill from quarter hours shows in place of readings."""

from decimal import Decimal
from fractions import Fraction
from typing import Any

from portal.billing.drafting import Draft
from portal.metering import meters, quarter_hours
from portal.rules import money
from portal.rules.periods import DAY


def described(draft: Draft) -> dict[str, Any]:
    """Return the meters, their states, the count of substitute values and the mean price."""
    point, period = draft.supply.point, draft.period
    ends = [(period.first, period.first - DAY), (period.last, period.last)]
    states = [
        {"meter": meter.number, "date": day, "value": quarter_hours.dial_on(meter, day)}
        for meter, day in ((meters.in_place(point, counted), day) for counted, day in ends)
    ]
    substitutes = quarter_hours.of(point, period).values_list("substitutes", flat=True)
    return {
        "meters": list(dict.fromkeys(state["meter"] for state in states)),
        "states": [state for state in states if state["value"] is not None],
        "substitutes": sum(map(len, substitutes)),
        "mean_price": _mean_price(draft),
    }


def _mean_price(draft: Draft) -> Decimal | None:
    """Return the mean day-ahead price, weighted by consumption, in ct/kWh."""
    lines = [line for line in draft.result.lines if line.is_dynamic and line.quantity]
    kwh = sum(Fraction(line.quantity or 0) for line in lines)
    cost = sum(Fraction(line.quantity or 0) * Fraction(line.rate or 0) for line in lines)
    return money.rounded(Fraction(cost) / kwh, 4) if kwh else None
