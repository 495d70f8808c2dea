"""Adds what a tariff file holds. It never changes what is on file, as contracts may rest on it."""

from collections import Counter, defaultdict
from dataclasses import dataclass, field
from typing import TypeVar

from django.db import transaction
from django.db.models import Model

from portal.formats.text import excerpt
from portal.rules.messages import Message
from portal.supplier.models import FuelProduct, GridArea, LegalText, WeightProfile
from portal.tariffs.exchange.document import TariffFile, plain_fields
from portal.tariffs.exchange.nodes import UNFIT, Node
from portal.tariffs.models import (
    Charge,
    Fee,
    FeeSchedule,
    HighRateTime,
    Price,
    PriceSheet,
    Tariff,
    Terms,
)

M = TypeVar("M", bound=Model)
PARTS = ("grid_areas", "weights", "fuel_product", "fee_schedule", "terms", "sheets")
DIFFERS = Message("This is on file with another value. An import only adds, and changes nothing.")


@dataclass
class Loaded:
    tariff: Tariff = field(init=False)
    added: int = 0
    known: int = 0
    warnings: list[Message] = field(default_factory=list)

    def keep(self, node: Node, row: M, *key: str) -> tuple[M, bool]:
        """The row that is on file under this key afterwards, and whether it is new."""
        model = type(row)
        twins = list(model._default_manager.filter(**{name: getattr(row, name) for name in key}))
        if not twins:
            row.save()
            self.added += 1
            return row, True
        if equal := next((twin for twin in twins if not _differences(twin, row)), None):
            self.known += 1
            return equal, False
        raise node[_differences(twins[0], row)[0]].refusal(DIFFERS)

    def named(self, node: Node, model: type[M], *parts: str) -> M | None:
        return None if node.value is None else self.keep(node, node.row(model, *parts), "name")[0]


@transaction.atomic
def load(file: TariffFile) -> Loaded:
    node, loaded = Node(file.tariff, "tariff"), Loaded()
    schedule = loaded.named(node["fee_schedule"], FeeSchedule, "fees")
    for fee in node["fee_schedule"]["fees"].each() if schedule else ():
        loaded.keep(fee, fee.row(Fee, schedule=schedule), "schedule", "kind", "valid_from")
    described = node.row(
        Tariff,
        *PARTS,
        fee_schedule=schedule,
        weights=loaded.named(node["weights"], WeightProfile),
        fuel_product=loaded.named(node["fuel_product"], FuelProduct),
    )
    loaded.tariff, is_new = loaded.keep(node, described, "slug")
    if is_new:
        _offer_in(node["grid_areas"], loaded)
    for terms in node["terms"].each():
        _terms(terms, loaded)
    for sheet in node["sheets"].each():
        _sheet(sheet, loaded)
    return loaded


def _offer_in(node: Node, loaded: Loaded) -> None:
    areas = GridArea.objects.in_bulk(field_name="name")
    for name in (each.text() for each in node.each()):
        if name in areas:
            loaded.tariff.grid_areas.add(areas[name])
        else:
            cause = Message("The grid area “{name}” is not on file.", name=excerpt(name))
            loaded.warnings.append(cause)
    loaded.warnings.append(Message("The tariff cannot be ordered until you open it for orders."))


def _terms(node: Node, loaded: Loaded) -> None:
    text = node["conditions"].row(LegalText)
    if text.kind != LegalText.Kind.TERMS:
        raise node["conditions"]["kind"].refusal(UNFIT)
    text, _ = loaded.keep(node["conditions"], text, "kind", "name", "valid_from")
    terms = node.row(Terms, "conditions", tariff=loaded.tariff, conditions=text)
    loaded.keep(node, terms, "tariff", "valid_from")


def _sheet(node: Node, loaded: Loaded) -> None:
    sheet = node.row(PriceSheet, "on_top", "prices", "high_rate_times", tariff=loaded.tariff)
    sheet, is_new = loaded.keep(node, sheet, "tariff", "valid_from")
    on_top = {_find(each, Charge, "code") for each in node["on_top"].each()}
    prices = [_price(each, sheet) for each in node["prices"].each()]
    times = [each.row(HighRateTime, sheet=sheet) for each in node["high_rate_times"].each()]
    _check_tiers(node["prices"], prices)
    if is_new:
        sheet.on_top.set(on_top)
        for row in (*prices, *times):
            row.save()
    elif on_top != set(sheet.on_top.all()):
        raise node["on_top"].refusal(DIFFERS)
    for name, rows in (("prices", prices), ("high_rate_times", times)):
        if Counter(map(_essence, rows)) != Counter(map(_essence, getattr(sheet, name).all())):
            raise node[name].refusal(DIFFERS)


def _price(node: Node, sheet: PriceSheet) -> Price:
    area = _find(node["grid_area"], GridArea, "name") if node["grid_area"].value else None
    return node.row(Price, "grid_area", sheet=sheet, grid_area=area)


def _check_tiers(node: Node, prices: list[Price]) -> None:
    tiers: dict[tuple[object, ...], list[int]] = defaultdict(list)
    for row in prices:
        site = (row.grid_area_id, row.meter_kind, row.arrangement)
        for module in row.modules or [""]:
            tiers[row.name, row.unit, row.register, row.band, site, module].append(row.from_kwh)
    for starts in tiers.values():
        if len(set(starts)) < len(starts):
            raise node.refusal(Message("Another row already sets this price."))
        if min(starts):
            raise node.refusal(Message("The lowest tier must start at 0 kWh."))


def _find(node: Node, model: type[M], key: str) -> M:
    row = model._default_manager.filter(**{key: node.text()}).first()
    if row is None:
        raise node.refusal(Message("“{value}” is not on file.", value=excerpt(node.value)))
    return row


def _values(row: Model) -> dict[str, object]:
    compared = [*plain_fields(type(row)), *(f for f in row._meta.fields if f.is_relation)]
    values = {each.name: getattr(row, each.attname) for each in compared}
    return {name: tuple(each) if isinstance(each, list) else each for name, each in values.items()}


def _essence(row: Model) -> tuple[object, ...]:
    return tuple(_values(row).values())


def _differences(one: Model, other: Model) -> list[str]:
    others = _values(other)
    return [name for name, value in _values(one).items() if value != others[name]]
