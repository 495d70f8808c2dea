"""How files name meters and their registers."""

import re
from dataclasses import dataclass, replace
from typing import Self

from portal.formats.results import MeterId
from portal.formats.tables.columns import Column
from portal.formats.tables.rows import Row
from portal.formats.tables.words import identifier

OBIS = re.compile(
    r"(?<![\d.])(?:(\d{1,3})-\d{1,3}:)?(\d{1,3})\.(\d{1,3})\.(\d{1,3})(?![\d.])", re.A
)
MALO_ID = re.compile(r"[1-9][0-9]{10}")

METER = Column(
    identifier,
    *("Zählernummer", "Zähler-Nr.", "Zähler", "Gerätenummer"),
    *("Meter number", "Meter no.", "Meter ID", "Meter"),
)
MALO = Column(
    identifier,
    *("MaLo-ID", "MaLo", "Marktlokation", "Marktlokations-ID"),
    *("Market location", "Market location ID"),
)
MELO = Column(
    identifier,
    *("Messlokation", "Messlokations-ID", "MeLo-ID", "MeLo", "Zählpunkt", "Zählpunktbezeichnung"),
    *("Zählpunktnummer", "Meldepunkt", "Metering point"),
)
REGISTER_HEADINGS = ("Zählwerk", "OBIS", "OBIS-Code", "OBIS-Kennzahl", "Kennzahl", "Register")


@dataclass(frozen=True, slots=True)
class Obis:
    """A code such as 1-0:1.8.1: electricity, drawn, a meter reading, the first rate."""

    medium: int
    quantity: int
    measure: int
    rate: int

    @classmethod
    def within(cls, text: str) -> Self | None:
        found = OBIS.search(text)
        return cls(*(int(part or 1) for part in found.groups())) if found else None

    def __str__(self) -> str:
        return f"{self.quantity}.{self.measure}.{self.rate}"

    @property
    def is_active_electricity(self) -> bool:
        return self.medium == 1 and self.quantity in (1, 2)

    @property
    def is_feed_in(self) -> bool:
        return self.quantity == 2

    @property
    def is_reading(self) -> bool:
        return self.measure == 8

    @property
    def is_power(self) -> bool:
        return self.measure in (4, 5)


def meter_at(location: str, *, number: str = "") -> MeterId:
    """For a field that may hold either kind of location."""
    if MALO_ID.fullmatch(location):
        return MeterId(number=number, malo_id=location)
    return MeterId(number=number, melo_id=location)


def meter_in(row: Row) -> MeterId:
    meter = meter_at(row.get(MELO, ""), number=row.get(METER, ""))
    return replace(meter, malo_id=row[MALO]) if MALO in row else meter
