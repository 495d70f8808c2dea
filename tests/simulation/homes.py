"""Homes, whose meters know what was really used."""

from dataclasses import dataclass, field
from datetime import date
from decimal import Decimal

from portal.demo import people

LONG_AGO = date(2024, 1, 1)


@dataclass
class TrueMeter:
    number: str
    yearly: dict[str, int]  # what each register counts
    installed_date: date = LONG_AGO
    first_state: int = 10_000
    error_percent: int = 0  # what a test has found it to count too much
    # Wrong readings that someone reported, by day. A bill may rest on one that passed as plausible.
    misread: dict[date, list[dict]] = field(default_factory=dict)

    def state(self, day):
        days = (day - self.installed_date).days
        return {
            role: Decimal(self.first_state + kwh * days // 365) for role, kwh in self.yearly.items()
        }

    def kwh_for(self, units):
        return units * 100 / (100 + self.error_percent)


class Home:
    def __init__(self, serial, yearly):
        self.serial, self.malo_id = serial, people.malo_id(serial)
        self.street = f"Musterweg {serial}"
        self.meters = [TrueMeter(f"1MUS00{serial:08}", yearly)]

    @property
    def meter_kind(self):
        return "two_rate" if "NT" in self.meters[-1].yearly else "single_rate"

    def meter_on(self, day):
        """Return the old one on the day of an exchange."""
        return [meter for meter in self.meters if meter.installed_date < day][-1]

    def meter(self, number):
        return next(meter for meter in self.meters if meter.number == number)

    def spare_meter(self, day):
        number = f"1MUS{len(self.meters):02}{self.serial:08}"
        return TrueMeter(number, self.meters[-1].yearly, installed_date=day, first_state=5)
