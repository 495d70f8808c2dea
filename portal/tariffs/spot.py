"""Day-ahead prices, which a dynamic tariff follows (§41a EnWG)."""

from collections.abc import Iterable
from datetime import date, datetime
from decimal import Decimal
from fractions import Fraction
from typing import NamedTuple

from django.db.models import QuerySet

from portal.rules import money
from portal.rules.bill.schema import SpotData
from portal.rules.load import days
from portal.rules.messages import Refusal
from portal.rules.periods import Period
from portal.tariffs.models import SpotDay


class Stored(NamedTuple):
    added: list[date]
    corrected: list[date]
    known: list[date]


def store(prices: Iterable[tuple[datetime, Decimal]]) -> Stored:
    """Takes EUR/MWh by quarter hour. A later price replaces an earlier one."""
    arrived, stored, changed = days.by_day(prices), Stored([], [], []), []
    on_file = SpotDay.objects.in_bulk(arrived, field_name="date")
    for day, values in arrived.items():
        before = on_file[day].eur_per_mwh if day in on_file else [None] * days.length(day)
        after = [
            f"{values[index].normalize():f}" if index in values else old
            for index, old in enumerate(before)
        ]
        if after == before:
            stored.known.append(day)
            continue
        is_correction = any(old not in (None, new) for old, new in zip(before, after, strict=True))
        (stored.corrected if is_correction else stored.added).append(day)
        present = [Decimal(price) for price in after if price is not None]
        mean = money.rounded(Fraction(sum(present)) / len(present), 3)
        missing = len(after) - len(present)
        changed.append(SpotDay(date=day, eur_per_mwh=after, mean=mean, missing=missing))
    SpotDay.objects.bulk_create(
        changed,
        update_conflicts=True,
        unique_fields=["date"],
        update_fields=["eur_per_mwh", "mean", "missing"],
    )
    return stored


def complete_days(period: Period) -> QuerySet[SpotDay]:
    return SpotDay.objects.filter(date__range=(period.first, period.last), missing=0)


def as_case(period: Period, *, stand_in: Decimal | None) -> SpotData:
    """A day that lacks a price is refused, unless a price may stand in."""
    known = dict(complete_days(period).values_list("date", "eur_per_mwh"))
    if stand_in is None and (lacking := [day for day in period if day not in known]):
        raise Refusal("Day-ahead prices are missing for {days}.", days=days.named(lacking))
    prices = [
        price for day in period for price in known.get(day) or [str(stand_in)] * days.length(day)
    ]
    return {"start": days.start(period.first), "minutes": 15, "eur_per_mwh": prices}
