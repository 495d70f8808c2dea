from datetime import date, datetime, timedelta
from decimal import Decimal as D
from itertools import pairwise

import pytest

from portal.contracts import cases
from portal.contracts.models import Supply
from portal.demo import people, tariffs
from portal.metering.models import Reading
from portal.rules import bill
from portal.rules.periods import DAY, Period
from portal.tariffs import spot
from portal.tariffs.catalog import Catalog
from portal.tariffs.models import Terms, VatRate
from tests import world
from tests.api.caller import Caller, home_secret
from tests.modules.smart import smart_supply, starts

SPRING, AUTUMN = date(2026, 3, 29), date(2026, 10, 25)
MANY_KWH = 10**9  # so that rounding to cents hides no digit of a price


def enter_prices(first, last):
    """From −20.00 EUR/MWh, and 1.37 more in each quarter hour of the day."""
    for day in Period(first, last):
        spot.store((at, D("1.37") * n - 20) for n, at in enumerate(starts(day, day)))


@pytest.fixture
def dynamic(supplier):
    tariffs.create_dynamic()
    enter_prices(world.TODAY, world.TODAY + DAY)
    return smart_supply(tariff=tariffs.DYNAMIC, module="1+3")


def charged(supply, day, count):
    """In cents with VAT: by how much each quarter hour's kWh raises the calculator's bill."""
    case = cases.priced(supply, Period(day, day), catalog=Catalog()).case

    def gross(more_at):
        kwh = [str(MANY_KWH * (1 + (index == more_at))) for index in range(count)]
        intervals = {"start": next(starts(day, day)).isoformat(), "kwh": kwh}
        return bill.calculate(case | {"intervals": intervals}).gross

    without = gross(None)
    return [round((gross(index) - without) * 100 / MANY_KWH, 6) for index in range(count)]


@pytest.mark.long
def test_each_price_is_what_the_bill_charges_also_when_the_clocks_change(dynamic):
    home = Caller(home_secret(dynamic))
    for day, count in ((SPRING, 92), (AUTUMN, 100), (world.TODAY, 96)):
        enter_prices(day, day)
        prices = home.get("home/prices", first_date=day, days=1)["items"]
        assert [datetime.fromisoformat(each["start_at"]).timestamp() for each in prices] == [
            at.timestamp() for at in starts(day, day)
        ]
        assert [D(each["gross"]) for each in prices] == charged(dynamic, day, count)


def test_evcc_gets_an_unbroken_forecast_in_euros_for_the_days_that_have_prices(dynamic):
    rates = Caller(home_secret(dynamic)).get("home/evcc")
    assert len(rates) == 2 * 96
    assert all(one["end"] == other["start"] for one, other in pairwise(rates))
    # (3.90 margin + 1.59 concession + 4.996 levies and tax − 2 exchange + 1.11 low band) × 1.19
    assert rates[0] == {
        "start": "2026-12-20T00:00:00+01:00",
        "end": "2026-12-20T00:15:00+01:00",
        "value": 0.1141924,
    }


@pytest.mark.long
def test_a_meter_that_is_read_has_the_prices_of_its_registers(supplier):
    day = date(2026, 12, 21)
    for person, roles in ((people.ERIKA, ["ET"] * 3), (people.OTTO, ["NT", "HT", "NT"])):
        supply = world.supply_since(date(2026, 1, 1), person)
        totals = cases.prices_on(supply, day, catalog=Catalog()).totals
        listed = {each.component.register: each.net for each in totals}
        prices = Caller(home_secret(supply)).get("home/prices", first_date=day, days=1)["items"]
        # At 05:45, 06:00 and 22:00 on a Monday.
        assert [D(prices[index]["net"]) for index in (23, 24, 88)] == [listed[r] for r in roles]


@pytest.mark.parametrize(("at_period_end", "factor"), [(False, "1.19"), (True, "1.07")])
@pytest.mark.long
def test_vat_is_that_which_the_bill_will_have(supplier, at_period_end, factor):
    Terms.objects.update(vat_at_period_end=at_period_end)
    VatRate.objects.create(valid_from=date(2026, 12, 28), percent=7)
    home = Caller(home_secret(world.supply_since(date(2026, 1, 1))))
    price = home.get("home/prices", days=1)["items"][0]
    assert D(price["gross"]) == D(price["net"]) * D(factor)


@pytest.mark.long
def test_prices_keep_to_the_days_of_the_supply(supplier):
    supply = world.supply_since(date(2026, 1, 1))
    home = Caller(home_secret(supply))
    assert len(home.get("home/prices", first_date="2025-12-31")["items"]) == 96
    assert home.get("home/prices", first_date="2025-06-01")["items"] == []
    Supply.objects.update(last_date=world.TODAY - DAY)
    assert "This supply ended" in home.get("home/evcc", status=422)["message"]


@pytest.mark.long
def test_a_home_reports_its_own_reading_once_and_staff_check_an_odd_one(supplier, clock):
    supply = world.supply_since(date(2026, 1, 1))
    home, reading = Caller(home_secret(supply)), {"values": {"ET": "12800.4"}}
    stored = home.post("home/readings", reading)
    assert home.post("home/readings", reading) == stored
    assert (stored["date"], stored["source"]) == ("2026-12-20", "customer")
    assert (stored["status"], stored["values"]) == ("accepted", reading["values"])
    assert "source" in home.faults("home/readings", reading | {"source": "operator"})

    clock.shift(timedelta(days=1))
    odd = {"values": {"ET": "12000"}}
    assert "less than the last" in home.post("home/readings", odd, status=409)["message"]
    assert home.post("home/readings", odd | {"insists": True})["status"] == "queried"
    assert Reading.objects.count() == 3 and len(world.work("reading")) == 1


@pytest.mark.long
def test_a_script_in_a_loop_is_stopped_and_still_gets_its_prices(supplier):
    home = Caller(home_secret(world.supply_since(world.TODAY)))
    for _ in range(30):
        home.post("home/readings", {}, status=422)
    assert home.post("home/readings", {}, status=429)["code"] == "throttled"
    assert home.get("home/prices", days=1)["items"]


def test_a_former_customers_key_does_not_learn_the_next_tenants_meter(supplier):
    supply = world.supply_since()
    home = Caller(home_secret(supply))
    Supply.objects.update(last_date=date(2026, 10, 21))
    supply.point.meters.update(removed_date=date(2026, 11, 1))
    supply.point.meters.create(number="1NEXT", kind="modern", installed_date=date(2026, 11, 1))
    assert "1NEXT" not in home.post("home/readings", {"values": {"HT": "1"}}, status=422)["message"]
