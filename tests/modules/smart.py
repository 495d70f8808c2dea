"""Supplies with devices and smart meters, and the demo town's figures for working out bills."""

from dataclasses import replace
from datetime import UTC, date, datetime, time
from decimal import ROUND_HALF_UP, Decimal

from portal.contracts.models import MarketMessage
from portal.demo import people, tariffs
from portal.formats.results import QuarterHour
from portal.journeys.market import answers
from portal.journeys.meters import quarter_hours
from portal.journeys.modules import requests
from portal.metering import meters
from portal.metering.models import Device, Meter
from portal.rules.periods import BERLIN, DAY
from portal.rules.quarters import QUARTER_HOUR
from tests import world

D = Decimal
LEVIES = ("0.446", "1.559", "0.941", "2.05")  # 2026: KWKG, special grid use, offshore, tax


class Smart(people.Person):
    """Has a smart meter that counts everything, and as yet no device."""

    def application(self, *, start_date=None):
        application = super().application(start_date=start_date)
        application.order.meter_kind, application.order.arrangement = "smart", "joint"
        return replace(application, devices=[])


def smart_supply(start_date=date(2026, 1, 1), *, tariff=tariffs.DEVICES, kwh=8760, module=""):
    person = Smart(serial=9, first_name="Sina", last_name="Smart", tariff=tariff, kwh=kwh)
    supply = world.supply_since(start_date, person)
    if module:
        fit(supply)
        supply.modules.create(valid_from=start_date, module=module)
    return world.fresh(supply)


def fit(supply, kind="wallbox"):
    return Device.objects.create(
        point=supply.point, kind=kind, kw=11, commissioned_date=date(2024, 2, 1)
    )


def exchange(supply, day, **last_values):
    old = supply.point.meters.get()
    last_values = {role: D(value) for role, value in last_values.items()}
    new = Meter(number="1SMART1", kind="smart")
    meters.exchange(old, new, day=day, last_values=last_values, first_values={"ET": D(0)})


def starts(first, last):
    at, end = (datetime.combine(day, time(), BERLIN).astimezone(UTC) for day in (first, last + DAY))
    while at < end:
        yield at
        at += QUARTER_HOUR


def deliver(supply, first, last, kwh="0.25", *, direction="drawn", substitute=False):
    """The same value in every quarter hour. 0.25 is one kWh an hour."""
    values = [QuarterHour(at, D(kwh), substitute) for at in starts(first, last)]
    return quarter_hours.take_in(supply.point, **{direction: values}, today=last + DAY)


def switch(supply, module, day, *, today):
    request = requests.ask(supply, module, wished_date=day, today=today)
    answers.record(request, is_confirmed=True, today=today)
    return MarketMessage.objects.get(pk=request.pk)


def cents(amount):
    return amount.quantize(D("0.01"), ROUND_HALF_UP)


def per_kwh(kwh, *rates):
    return sum(cents(D(kwh) * D(rate) / 100) for rate in rates)


def per_year(days, *rates):
    return sum(cents(D(rate) * days / 365) for rate in rates)


def gross(net):
    return net + cents(net * D("0.19"))


def lines_of(bill):
    """Net sums by code, or by name where there is none."""
    sums = {}
    for line in bill.invoice.document.content["bill"]["lines"]:
        key = line["code"] or line["name"]
        sums[key] = sums.get(key, 0) + line["net"]
    return sums


def csv_of(day):
    rows = (f"{at.astimezone(BERLIN):%d.%m.%Y %H:%M};0,25" for at in starts(day, day))
    return "\n".join(["Beginn;Verbrauch [kWh]", *rows]).encode()
