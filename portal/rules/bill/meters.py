"""Readings, sorted by register and meter and checked against each other."""

from collections import defaultdict
from dataclasses import dataclass
from datetime import date
from decimal import Decimal
from itertools import pairwise, product

from portal.rules.bill.source import Node
from portal.rules.dials import advance
from portal.rules.messages import Message, Refusal


@dataclass(frozen=True, slots=True)
class Meter:
    name: str
    digits: int | None = None
    factor: Decimal = Decimal(1)

    @property
    def wraps_at(self) -> int | None:
        return 10**self.digits if self.digits else None


@dataclass(frozen=True, slots=True)
class Dial:
    """One register of one meter, with its readings in order."""

    meter: Meter
    register: str
    days: tuple[date, ...]
    values: tuple[Decimal, ...]
    kwh: tuple[Decimal, ...]  # consumed since the first reading
    is_new: bool
    is_retired: bool


def read_registers(case: Node) -> dict[str, tuple[Dial, ...]]:
    """Each register's dials, from the oldest meter to the newest."""
    meters = {name: _meter(name, node) for name, node in case.entries("meters").items()}
    readings = defaultdict(list)
    for node in case.each("readings"):
        readings[node["register"].text(), node["meter"].text()].append(node)
    dials = [
        _dial(meters.get(meter) or Meter(meter), register, nodes)
        for (register, meter), nodes in sorted(readings.items())
    ]
    dials.sort(key=lambda dial: (dial.days[0], dial.days[-1], not dial.is_retired, dial.is_new))
    registers = {
        name: tuple(dial for dial in dials if dial.register == name) for name, _ in sorted(readings)
    }
    for old, new in (pair for chain in registers.values() for pair in pairwise(chain)):
        was_paused = old.is_retired and new.is_new and old.days[-1] < new.days[0]
        if old.days[-1] != new.days[0] and not was_paused:
            raise _broken_exchange(old, new)
    _check_register_changes(dials)
    return registers


def _meter(name: str, node: Node) -> Meter:
    digits, factor = node.get("digits"), node.get("factor")
    if factor and factor.number() <= 0:
        raise factor.expected(Message("more than zero"))
    return Meter(
        name=name,
        digits=digits.integer(1, 30) if digits else None,
        factor=factor.number() if factor else Decimal(1),
    )


def _dial(meter: Meter, register: str, nodes: list[Node]) -> Dial:
    values: dict[date, Decimal] = {}
    marks = []
    for node in nodes:
        day, value = node["date"].day(), node["value"].amount()
        if meter.wraps_at and value >= meter.wraps_at:
            raise node["value"].expected(Message("a reading that fits the meter's digits"))
        if values.setdefault(day, value) != value:
            raise Refusal(
                "Meter {meter}, register {register}: two different readings on {day}.",
                meter=meter.name,
                register=register,
                day=day,
            )
        if mark := node.get("register_is"):
            marks.append((mark.choice(("new", "retired")), day, mark))
    days = sorted(values)
    for kind, day, mark in marks:
        if day != days[0 if kind == "new" else -1]:
            raise Refusal(
                "{place}: only the first reading can be 'new', and only the last 'retired'.",
                place=mark.place,
            )
    kwh = [Decimal(0)]
    for before, day in pairwise(days):
        difference = advance(values[before], values[day], digits=meter.digits)
        if difference is None:
            raise Refusal(
                "Meter {meter}, register {register}: the reading falls on {day}, "
                "from {before} to {after}.",
                meter=meter.name,
                register=register,
                day=day,
                before=values[before],
                after=values[day],
            )
        kwh.append(kwh[-1] + difference * meter.factor)
    kinds = {kind for kind, _, _ in marks}
    return Dial(
        meter=meter,
        register=register,
        days=tuple(days),
        values=tuple(values[day] for day in days),
        kwh=tuple(kwh),
        is_new="new" in kinds,
        is_retired="retired" in kinds,
    )


def _check_register_changes(dials: list[Dial]) -> None:
    """A meter that goes and one that comes must meet, even if they share no register."""
    goes = [
        old
        for old in dials
        if old.is_retired
        and not any(_takes_over(old, dial) or _outlasts(dial, old) for dial in dials)
    ]
    comes = [new for new in dials if new.is_new and not any(_takes_over(d, new) for d in dials)]
    for old, new in product(goes, comes):
        if old.days[0] < new.days[0] or old.days[-1] < new.days[-1]:
            raise _broken_exchange(old, new)


def _takes_over(old: Dial, new: Dial) -> bool:
    is_change = old.meter != new.meter or (old.is_retired and new.is_new)
    return is_change and old.days[-1] == new.days[0]


def _outlasts(dial: Dial, old: Dial) -> bool:
    return dial.meter == old.meter and dial.days[0] <= old.days[-1] < dial.days[-1]


def _broken_exchange(old: Dial, new: Dial) -> Refusal:
    return Refusal(
        "Gap or overlap at a meter exchange: meter {old} ends on {last}, "
        "but meter {new} starts on {first}.",
        old=old.meter.name,
        last=old.days[-1],
        new=new.meter.name,
        first=new.days[0],
    )
