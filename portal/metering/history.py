"""A supply point's accepted readings, as the calculator takes them, and the use between two."""

from dataclasses import dataclass
from datetime import date
from decimal import Decimal
from itertools import pairwise
from typing import Any

from portal.metering.models import Meter, Reading, SupplyPoint
from portal.metering.readings import values_of
from portal.rules.readings import checking


def used_between(old: Reading, new: Reading) -> dict[str, Decimal]:
    """The kWh of each register, from one reading of a meter to a later one."""
    dial = checking.Meter(old.meter.digits, old.meter.full_factor)
    before = values_of(old)
    return {role: dial.advance(value, before[role]) for role, value in values_of(new).items()}


@dataclass(frozen=True)
class History:
    meters: list[Meter]
    readings: list[Reading]

    @classmethod
    def of(cls, point: SupplyPoint, *, since: date) -> "History":
        """From the last reading on or before `since`."""
        rows = Reading.objects.filter(meter__point=point, status=Reading.Status.ACCEPTED)
        start = rows.filter(date__lte=since).values_list("date", flat=True).last() or since
        meters = [meter for meter in point.meters.all() if (meter.removed_date or date.max) > start]
        meters.sort(key=lambda meter: meter.removed_date or date.max)
        readings = rows.filter(meter__in=meters, date__gte=start).prefetch_related("values")
        return cls(meters, list(readings))

    def find(self, meter_number: str, day: date) -> Reading | None:
        ids = {meter.pk for meter in self.meters if meter.number == meter_number}
        return next((row for row in self.readings if row.meter_id in ids and row.date == day), None)

    def as_case(self) -> dict[str, Any]:
        numbers = {meter.pk: meter.number for meter in self.meters}
        marks = self._register_changes()
        return {
            "meters": {
                meter.number: {"factor": f"{meter.full_factor:f}"}
                | ({"digits": meter.digits} if meter.digits else {})
                for meter in self.meters
            },
            "readings": [
                {
                    "meter": numbers[reading.meter_id],
                    "register": role,
                    "date": str(reading.date),
                    "value": f"{value:f}",
                    **marks.get((reading.meter_id, role, reading.date), {}),
                }
                for reading in self.readings
                for role, value in values_of(reading).items()
            ],
        }

    def _register_changes(self) -> dict[tuple[int, str, date | None], dict[str, str]]:
        return {
            (meter.pk, role, old.removed_date): {"register_is": mark}
            for old, new in pairwise(self.meters)
            for meter, other, mark in ((old, new, "retired"), (new, old, "new"))
            for role in meter.roles
            if role not in other.roles
        }
