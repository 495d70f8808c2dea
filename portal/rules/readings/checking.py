"""Whether a reported reading can be right, and the likeliest slip if not."""

from collections.abc import Sequence
from dataclasses import dataclass, replace
from decimal import Decimal
from enum import StrEnum

from portal.rules import dials
from portal.rules.messages import Message
from portal.rules.money import rounded

# Between half and twice the expected consumption is normal. The slack covers what a trip or a
# cold week does to a short period.
RATIO = 2
SLACK_KWH = 150


class Fault(StrEnum):
    """The gravest first."""

    TOO_MANY_DIGITS = "too_many_digits"
    FALLING = "falling"
    TOO_HIGH = "too_high"
    TOO_LOW = "too_low"


@dataclass(frozen=True)
class Entry:
    register: str
    value: Decimal
    last_value: Decimal | None  # None: the register's first reading
    expected_kwh: Decimal  # since the last reading


@dataclass(frozen=True)
class Doubt:
    message: Message
    suggestion: dict[str, Decimal] | None = None  # a value for every register


@dataclass(frozen=True)
class Meter:
    digits: int | None
    factor: Decimal

    def advance(self, value: Decimal, last_value: Decimal) -> Decimal:
        """In kWh; negative for a fall that is no rollover."""
        steps = dials.advance(last_value, value, digits=self.digits)
        return (value - last_value if steps is None else steps) * self.factor

    def fault(self, entry: Entry) -> Fault | None:
        if self.digits and entry.value >= 10**self.digits:
            return Fault.TOO_MANY_DIGITS
        if entry.last_value is None:
            return None
        kwh = self.advance(entry.value, entry.last_value)
        slack = SLACK_KWH + self.factor  # a reading without decimals is off by up to one step
        if kwh < 0 or kwh > entry.expected_kwh * RATIO + slack:
            return Fault.FALLING if entry.value < entry.last_value else Fault.TOO_HIGH
        return Fault.TOO_LOW if kwh < entry.expected_kwh / RATIO - slack else None


def check_reading(entries: Sequence[Entry], *, digits: int | None, factor: Decimal) -> Doubt | None:
    """The one question to ask about a meter's readings of one day, if any."""
    meter = Meter(digits, factor)
    faults = [(entry, kind) for entry in entries if (kind := meter.fault(entry))]
    if not faults:
        return None
    # A value that cannot be true matters more than one that is merely unusual.
    entry, kind = min(faults, key=lambda fault: list(Fault).index(fault[1]))
    return _swapped(entries, meter) or _decimal_place(entries, meter) or _ask(entry, kind, meter)


def _swapped(entries: Sequence[Entry], meter: Meter) -> Doubt | None:
    if len(entries) != 2:
        return None
    first, second = entries
    swapped = replace(first, value=second.value), replace(second, value=first.value)
    if any(map(meter.fault, swapped)):
        return None
    return Doubt(
        Message(
            "Have the two numbers changed places? The other way round, they fit your last readings."
        ),
        {entry.register: entry.value for entry in swapped},
    )


def _decimal_place(entries: Sequence[Entry], meter: Meter) -> Doubt | None:
    shifted = [(entry, value) for entry in entries if (value := _shifted(entry, meter))]
    if not shifted:
        return None
    suggestion = {entry.register: entry.value for entry in entries}
    suggestion |= {entry.register: value for entry, value in shifted}
    entry, value = shifted[0]
    return Doubt(
        Message(
            "You entered {typed}. Does your meter show {value}? The digits after the decimal "
            "mark are often red, or in a red frame.",
            typed=entry.value,
            value=value,
        ),
        suggestion,
    )


def _shifted(entry: Entry, meter: Meter) -> Decimal | None:
    """The value with its decimal mark where the last reading suggests it."""
    last_value = entry.last_value
    if last_value is None or meter.fault(entry) in (None, Fault.TOO_LOW):
        return None
    has_decimals = entry.value != entry.value.to_integral_value()
    for shift in (10, 100, 1000):
        value = entry.value * shift if has_decimals else entry.value / shift
        fault = meter.fault(replace(entry, value=value))
        # Landing near the last reading is telling enough, whatever was expected.
        is_near = fault != Fault.TOO_MANY_DIGITS and value < last_value * RATIO
        if value >= last_value and (fault is None or is_near):
            return value
    return None


def _ask(entry: Entry, kind: Fault, meter: Meter) -> Doubt:
    if kind == Fault.TOO_MANY_DIGITS or entry.last_value is None:
        message = Message(
            "Is {value} right? Your meter has only {digits} digits before the decimal mark.",
            value=entry.value,
            digits=meter.digits,
        )
    elif kind == Fault.FALLING:
        message = Message(
            "Is {value} right? That is less than the last reading, which was {last}.",
            value=entry.value,
            last=entry.last_value,
        )
    else:
        message = Message(
            "Is {value} right? You would have used {used} kWh since the last reading. We "
            "expected about {expected} kWh.",
            value=entry.value,
            used=rounded(meter.advance(entry.value, entry.last_value)),
            expected=rounded(entry.expected_kwh),
        )
    return Doubt(message)
