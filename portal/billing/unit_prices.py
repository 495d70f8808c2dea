"""Work out the full price of one more kWh in each quarter hour, from the calculator's case."""

from collections.abc import Iterator
from dataclasses import dataclass
from datetime import date, datetime
from decimal import Decimal

from portal.contracts import cases
from portal.contracts.models import Supply
from portal.rules import bill, money
from portal.rules.load import days
from portal.rules.messages import Refusal
from portal.rules.periods import DAY, Period
from portal.rules.quarters import first_quarter, wall_clock
from portal.tariffs import spot, timing
from portal.tariffs.catalog import Catalog
from portal.tariffs.choices import Unit
from portal.tariffs.models import VatRate

PLACES = 6


@dataclass(frozen=True, kw_only=True)
class UnitPrice:
    start_at: datetime
    end_at: datetime
    band: str  # of the grid charges under Module 3
    net: Decimal  # in ct/kWh
    gross: Decimal
    is_provisional: bool  # last year's levies or grid charges stand in for missing ones


def over(supply: Supply, period: Period) -> list[UnitPrice]:
    """Return the price of each quarter hour in the period.

    Days outside the supply are left out, and so are days of a dynamic tariff that lack day-ahead
    prices.
    """
    if supply.days.last < period.first:
        raise Refusal("This supply ended on {day}.", day=supply.days.last)
    with_spot, catalog = set(spot.complete_days(period).values_list("date", flat=True)), Catalog()
    return [
        price
        for day in period.overlap(supply.days) or ()
        if day in with_spot or not supply.contract.sheet_on(day).is_dynamic
        for price in _of_day(supply, day, catalog)
    ]


def _of_day(supply: Supply, day: date, catalog: Catalog) -> Iterator[UnitPrice]:
    period = Period(day, day)
    pricing = cases.priced(supply, period, catalog=catalog, carry_forward=True)
    timed = pricing.case
    if not supply.is_by_quarter_hours(day):  # a two-rate meter switches at the tariff's times
        timed = timing.timed(timed, cases.stretches(supply, period), catalog, carry_forward=True)
    case = bill.parse(timed)
    yearly_kwh = supply.expected_total_kwh
    rates = [
        (price, price.net_on(day, yearly_kwh))
        for price in case.prices
        if price.unit == Unit.KWH and not price.included
    ]
    bands = {name: days.bands(day, schedule) for name, schedule in case.schedules.items()}
    percent = VatRate.percent_on(_last_billed_with(supply, day) if case.vat_at_period_end else day)
    for index in range(days.length(day)):
        quarter, net = first_quarter(day) + index, Decimal(0)
        for price, rate in rates:
            if not price.band or bands[price.schedule][index] == price.band:
                # 10 EUR/MWh are 1 ct/kWh.
                net += rate + (case.spot[quarter].scaleb(-1) if price.follows_spot else 0)
        yield UnitPrice(
            start_at=wall_clock(quarter),
            end_at=wall_clock(quarter + 1),
            band=bands[timing.GRID][index] if timing.GRID in bands else "",
            net=money.rounded(net, PLACES),
            gross=money.with_vat(net, percent, PLACES),
            is_provisional=pricing.is_carried_forward,
        )


def _last_billed_with(supply: Supply, day: date) -> date:
    """Return the last day of the bill that covers this day, or will cover it."""
    if issued := supply.bills.unreversed().filter(last_date__gte=day).first():
        return issued.last_date
    period = supply.open_period
    while period and period.last < day:
        period = supply.period_from(period.last + DAY)
    return period.last if period else day
