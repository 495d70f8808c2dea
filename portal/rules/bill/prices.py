"""A case's prices."""

from dataclasses import dataclass
from datetime import date
from decimal import Decimal

from portal.rules.bill.source import Node
from portal.rules.bill.timeline import Timeline
from portal.rules.messages import Refusal
from portal.rules.money import Exact, rounded

KINDS = ("supply", "grid", "grid_reduction", "metering", "concession", "levy", "tax")
UNITS = ("ct/kWh", "EUR/year", "EUR/month", "EUR/bill")
MODULES = ("none", "1", "2", "1+3")

Tiers = dict[Decimal, Decimal]  # the net rate from each yearly consumption on


@dataclass(frozen=True, slots=True)
class Price:
    name: str
    code: str
    kind: str
    unit: str
    rates: Timeline[Decimal | Tiers]
    register: str
    schedule: str
    band: str
    modules: tuple[str, ...]
    included: bool
    follows_spot: bool

    def net_on(self, day: date, yearly_kwh: Exact) -> Decimal:
        rate = self.rates.on(day)
        if rate is None:
            raise Refusal("{name}: no rate on {day}.", name=self.name, day=day)
        if isinstance(rate, Decimal):
            return rate
        reached = [start for start in rate if start <= yearly_kwh]
        if not reached:
            raise Refusal(
                "{name}: no tier covers a yearly consumption of {kwh} kWh.",
                name=self.name,
                kwh=rounded(yearly_kwh, 1),
            )
        return rate[max(reached)]


def read_price(node: Node) -> Price:
    modules = node.get("modules")
    price = Price(
        name=node["name"].text(),
        code=node.label("code"),
        kind=node["kind"].choice(KINDS),
        unit=node["unit"].choice(UNITS),
        rates=Timeline.parse(node["rates"].items(), _rate),
        register=node.label("register"),
        schedule=node.label("schedule"),
        band=node.label("band"),
        modules=tuple(item.choice(MODULES) for item in modules.some()) if modules else MODULES,
        included=node.flag("included"),
        follows_spot=node.flag("follows_spot"),
    )
    if bool(price.schedule) != bool(price.band):
        raise Refusal("{place}: 'schedule' and 'band' go together.", place=node.place)
    if (price.band or price.follows_spot) and price.unit != "ct/kWh":
        raise Refusal(
            "{place}: only a price in ct/kWh can have a band or follow the day-ahead price.",
            place=node.place,
        )
    return price


def _rate(row: Node) -> Decimal | Tiers:
    listed = row.get("tiers")
    if listed is None:
        return row["net"].number()
    if row.get("net"):
        raise Refusal("{place}: give 'net' or 'tiers', not both.", place=row.place)
    tiers: Tiers = {}
    for tier in listed.some():
        start = tier["from_kwh"].amount()
        if start in tiers:
            raise Refusal(
                "{place}: another tier also starts at {kwh} kWh.", place=tier.place, kwh=start
            )
        tiers[start] = tier["net"].number()
    return tiers
