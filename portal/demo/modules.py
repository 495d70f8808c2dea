"""Module 3's windows, a dynamic tariff, and a customer with a smart meter. All is invented."""

import random
from collections.abc import Iterator
from dataclasses import replace
from datetime import date, datetime, time
from decimal import Decimal

from dateutil.relativedelta import relativedelta

from portal.contracts.models import OrderedDevice, Supply
from portal.demo import people, prices, story, supplier, tariffs, terms
from portal.formats.results import QuarterHour
from portal.journeys import readings
from portal.journeys.modules import quarter_hours, upkeep
from portal.journeys.ordering.placing import Application
from portal.metering.models import Reading
from portal.rules import money
from portal.rules.load import days, shapes
from portal.rules.periods import DAY, Period
from portal.supplier.models import GridArea
from portal.tariffs import spot
from portal.tariffs.choices import Band, MeterKind, Module, Unit
from portal.tariffs.models import Charge, ModuleSheet, SpotDay, Tariff

DYNAMIC = "dynamisch"
FIRST_YEAR = 2025
# For the town and for the country around it: the quarters, and each window's hours.
WINDOWS = (
    ([1, 2, 4], [(Band.HT, 10, 14), (Band.HT, 18, 20), (Band.NT, 22, 7)]),
    ([1, 2, 3, 4], [(Band.HT, 17, 22), (Band.NT, 10, 14)]),
)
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
    tariff=DYNAMIC,
    kwh=5200,
)


def enter_windows(year: int) -> None:
    areas = GridArea.objects.in_bulk(supplier.AREAS, field_name="name")
    for name, (quarters, windows) in zip(supplier.AREAS, WINDOWS, strict=True):
        if year < FIRST_YEAR or name not in areas:
            continue
        sheet, is_new = ModuleSheet.objects.get_or_create(
            grid_area=areas[name], year=year, defaults={"quarters": quarters}
        )
        for band, start, end in windows if is_new else ():
            sheet.windows.create(band=band, start=time(start), end=time(end))


def create_dynamic_tariff() -> Tariff:
    flex = Tariff.objects.get(slug=tariffs.DEVICES)
    tariff = Tariff.objects.create(
        slug=DYNAMIC,
        name="Muster Dynamisch",
        description=(
            "Der Preis folgt jede Viertelstunde der Strombörse. Wer seinen Verbrauch verschiebt, "
            "kann sparen. Der Preis kann aber auch stark steigen, und das Risiko tragen Sie. Sie "
            "brauchen ein intelligentes Messsystem, das Sie bei uns bestellen können."
        ),
        description_en=(
            "The price follows the power exchange every quarter hour. If you shift your use, you "
            "can save. But the price can also rise sharply, and that risk is yours. You need a "
            "smart meter, which you can order from us."
        ),
        use=flex.use,
        is_offered=True,
        weights=Tariff.objects.get(slug=tariffs.HOUSEHOLD).weights,
        fee_schedule=flex.fee_schedule,
    )
    tariff.grid_areas.set(flex.grid_areas.all())
    sheet = tariff.sheets.create(valid_from=prices.FIRST_DATE, is_dynamic=True, **prices.INVENTED)
    sheet.on_top.set(Charge.objects.all())
    for unit, net, name, name_en in (
        (Unit.YEAR, "96.00", "Grundpreis", "Standing charge"),
        (Unit.KWH, "3.90", "Aufschlag auf den Börsenpreis", "Margin on the day-ahead price"),
    ):
        sheet.prices.create(unit=unit, net=Decimal(net), name=name, name_en=name_en)
    rules = replace(terms.devices(), first_term_months=None, guarantee=terms.Guarantee.NONE)
    conditions = flex.terms.get().conditions
    tariff.terms.create(conditions=conditions, valid_from=prices.FIRST_DATE, **vars(rules))
    return tariff


def tell(today: date) -> None:
    """Lena joined a month or two ago, so she has her first monthly bill."""
    join((today - story.BILLED_AFTER).replace(day=1) - relativedelta(months=1), today=today)
    story.run_billing(today)
    upkeep.modules(today)
    upkeep.forecasts(today)


def join(start_date: date, *, today: date) -> Supply:
    create_dynamic_tariff()
    ordered_date = start_date - story.ORDERED_AHEAD
    spot.store(_prices(Period(ordered_date, today + DAY)))
    supply = story.join(LENA, start_date, ordered_date)
    opening = Reading(date=supply.opening_date, source=Reading.Source.OPERATOR)
    readings.report(supply, opening, {"ET": story.FIRST_STATE}, today=start_date)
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
