"""A grid operator's price sheet against the regulator's bounds. All prices are net."""

from collections.abc import Collection, Iterator, Sequence
from dataclasses import dataclass
from datetime import time
from decimal import Decimal
from fractions import Fraction

from portal.rules.messages import Message
from portal.rules.money import cents
from portal.rules.periods import MINUTES_A_DAY

# Sheets print two decimals, so a lawful price can lie just outside its bound.
TOLERANCE = Decimal("0.01")

Hours = Sequence[tuple[time, time]]  # from, to; past midnight if `to` is not the later one


@dataclass(frozen=True, kw_only=True)
class TimeOfUse:
    """Module 3."""

    standard_ct: Decimal
    high_ct: Decimal
    low_ct: Decimal
    high_hours: Hours
    low_hours: Hours
    quarters: Collection[int]


@dataclass(frozen=True, kw_only=True)
class Sheet:
    energy_ct: Decimal  # low voltage, standard profile, no module
    module_1_eur: Decimal | None = None  # the yearly reduction, with either sign
    module_2_ct: Decimal | None = None
    module_3: TimeOfUse | None = None


def module_1_reduction(energy_ct: Decimal) -> Decimal:
    """80 euros including 19% VAT, plus a fifth of the grid charge for 3,750 kWh."""
    return cents(80 / Fraction("1.19") + 3750 * Fraction(energy_ct) / 100 / 5)


def sheet_warnings(sheet: Sheet) -> list[Message]:
    """Likely typing errors. What the operator published is billed all the same."""
    warnings = []
    reduction, price = module_1_reduction(sheet.energy_ct), _percent(40, sheet.energy_ct)
    if sheet.module_1_eur is not None and abs(abs(sheet.module_1_eur) - reduction) > TOLERANCE:
        warnings.append(
            Message("By the formula, Module 1 would be {amount} euros a year.", amount=reduction)
        )
    if sheet.module_2_ct is not None and abs(sheet.module_2_ct - price) > TOLERANCE:
        warnings.append(
            Message("Module 2 should be 40 percent of the usual price: {ct} ct/kWh.", ct=price)
        )
    if sheet.module_3:
        warnings.extend(_module_3_warnings(sheet.module_3, sheet.energy_ct))
    return warnings


def _module_3_warnings(module: TimeOfUse, energy_ct: Decimal) -> Iterator[Message]:
    standard = module.standard_ct
    if standard != energy_ct:
        yield Message("Module 3's standard price should be the usual {ct} ct/kWh.", ct=energy_ct)
    most = _percent(200, standard)
    if not standard < module.high_ct <= most + TOLERANCE:
        yield Message(
            "Module 3's high price should be above {least} and at most {most} ct/kWh.",
            least=standard,
            most=most,
        )
    least, most = _percent(10, standard), _percent(40, standard)
    if not least - TOLERANCE <= module.low_ct <= most + TOLERANCE:
        yield Message(
            "Module 3's low price should be between {least} and {most} ct/kWh.",
            least=least,
            most=most,
        )
    high, low = _minutes(module.high_hours), _minutes(module.low_hours)
    if len(high) < 120:
        yield Message("Module 3's high price should apply for at least two hours a day.")
    if not low:
        yield Message("Module 3 has no hours at the low price.")
    if high & low:
        yield Message("Module 3's high and low hours overlap.")
    if len(set(module.quarters)) < 2:
        yield Message("Module 3's prices should vary in at least two quarters of the year.")


def _percent(percent: int, price: Decimal) -> Decimal:
    return cents(price * percent / 100)


def _minutes(hours: Hours) -> set[int]:
    minutes: set[int] = set()
    for window in hours:
        start, end = (moment.hour * 60 + moment.minute for moment in window)
        if end <= start:
            end += MINUTES_A_DAY
        minutes.update(minute % MINUTES_A_DAY for minute in range(start, end))
    return minutes
