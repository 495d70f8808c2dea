"""A case's quarter hours and day-ahead prices."""

from dataclasses import dataclass
from datetime import datetime, timedelta
from decimal import Decimal

from portal.rules.bill.source import Node
from portal.rules.messages import Message, Refusal
from portal.rules.quarters import EPOCH, quarter_at, stamp


@dataclass(frozen=True, slots=True)
class Intervals:
    start_at: datetime
    kwh: tuple[Decimal, ...]


def read_intervals(node: Node) -> Intervals:
    return Intervals(_start(node["start"], minutes=15), node["kwh"].amounts())


def read_spot(nodes: list[Node]) -> dict[int, Decimal]:
    """Day-ahead prices in EUR/MWh for each quarter hour that has one."""
    prices: dict[int, Decimal] = {}
    for node in nodes:
        minutes = node["minutes"].value
        if type(minutes) is not int or minutes not in (15, 60):
            raise node["minutes"].expected(Message("one of {options}", options="15, 60"))
        start, width = quarter_at(_start(node["start"], minutes=minutes)), minutes // 15
        for index, item in enumerate(node["eur_per_mwh"].items()):
            if item.value is None:
                continue
            price = item.number()
            for quarter in range(start + index * width, start + (index + 1) * width):
                if quarter in prices:
                    raise Refusal(
                        "{place}: there is already a day-ahead price for {instant}.",
                        place=item.place,
                        instant=stamp(quarter),
                    )
                prices[quarter] = price
    return prices


def _start(node: Node, *, minutes: int) -> datetime:
    instant = node.instant()
    if (instant - EPOCH) % timedelta(minutes=minutes):
        raise node.expected(Message("the start of a {minutes}-minute interval", minutes=minutes))
    return instant
