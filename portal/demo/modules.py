"""A customer with a smart meter, her quarter hours and the exchange's prices. All is invented."""

import random
from collections.abc import Iterator
from dataclasses import replace
from datetime import date, datetime
from decimal import Decimal

from dateutil.relativedelta import relativedelta

from portal.contracts.models import OrderedDevice, Supply
from portal.daily import steps
from portal.demo import people, story, tariffs
from portal.formats.results import QuarterHour
from portal.journeys.meters import quarter_hours, readings
from portal.journeys.modules import daily
from portal.journeys.ordering.placing import Application
from portal.metering.models import Reading
from portal.rules import money
from portal.rules.load import days, shapes
from portal.rules.periods import DAY, Period
from portal.rules.registers import RegisterRole
from portal.tariffs import spot
from portal.tariffs.choices import MeterKind, Module
from portal.tariffs.models import SpotDay

# EUR/MWh by hour, before the day's weather.
EXCHANGE = [82, 76, 73, 72, 75, 86, 108, 128, 118, 92, 70, 55]
EXCHANGE += [46, 42, 50, 70, 98, 132, 156, 148, 124, 106, 96, 88]
HOUSEHOLD_KWH = 2800


class Driver(people.Person):
    """Has a smart meter and a wallbox, and orders Module 3."""

    def application(self, *, start_date: date | None = None) -> Application:
        application = super().application(start_date=start_date)
        application.order.meter_kind = MeterKind.SMART
        application.order.module = Module.TIME_VARIABLE
        wallbox = OrderedDevice(
            kind=OrderedDevice.Kind.WALLBOX,
            kw=Decimal(11),
            commissioned_date=date(2024, 6, 1),
            has_control_box=True,
        )
        return replace(application, devices=[wallbox])


LENA = Driver(
    serial=7,
    salutation="ms",
    first_name="Lena",
    last_name="Ladepunkt",
    street="Beispielring 14",
    tariff=tariffs.DYNAMIC,
    kwh=5200,
)


def tell(today: date) -> None:
    """Lena joined a month or two ago, so she has her first monthly bill."""
    join((today - story.BILLED_AFTER).replace(day=1) - relativedelta(months=1), today=today)
    story.run_billing(today)
    daily.modules(today)
    steps.forecasts(today)


def join(start_date: date, *, today: date) -> Supply:
    tariffs.create_dynamic()
    ordered_date = start_date - story.ORDERED_AHEAD
    spot.store(_prices(Period(ordered_date, today + DAY)))
    supply = story.join(LENA, start_date, ordered_date)
    opening = Reading(date=supply.opening_date, source=Reading.Source.OPERATOR)
    readings.report(supply, opening, {RegisterRole.ET: story.FIRST_STATE}, today=start_date)
    bring_up_to(today)
    return supply


def bring_up_to(today: date) -> None:
    """An old demo gets the prices and quarter hours that it has missed."""
    supply = Supply.objects.filter(point__meters__number=LENA.meter_number).first()
    latest = SpotDay.objects.last()
    if supply is None or latest is None:
        return
    spot.store(_prices(Period(latest.date, today + DAY)))
    if period := supply.days.overlap(Period(supply.period_first_date, today - DAY)):
        quarter_hours.take_in(supply.point, drawn=_quarter_hours(period), today=today)


def _prices(period: Period) -> Iterator[tuple[datetime, Decimal]]:
    for day in period:
        draw = random.Random(day.toordinal()).randint
        weather = draw(-60, 35)
        for at in days.instants(day):
            yield at, Decimal((EXCHANGE[at.hour] + weather) * 100 + draw(-600, 600)).scaleb(-2)


def _quarter_hours(period: Period) -> Iterator[QuarterHour]:
    """A standard household, and a car that charges on every third night."""
    for day in period:
        draw = random.Random(day.toordinal()).randint
        usual = shapes.household_day(day)  # in Wh for a million kWh a year
        charges = day.toordinal() % 3 == 0
        for at, wh in zip(days.instants(day), days.moved_to(day, usual), strict=True):
            kwh = wh.scaleb(-11) * HOUSEHOLD_KWH * draw(55, 145)
            kwh += Decimal("2.5") if charges and at.hour in (3, 4) else 0
            yield QuarterHour(at, money.rounded(kwh, 3))
