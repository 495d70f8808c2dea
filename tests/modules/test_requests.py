from dataclasses import replace
from datetime import date, timedelta
from decimal import Decimal as D

import pytest

from portal.billing.models import Bill
from portal.contracts import market
from portal.contracts.models import MarketMessage
from portal.customers.models import User
from portal.daily import steps
from portal.demo import people, story, tariffs
from portal.journeys.market import answers
from portal.journeys.modules import daily, devices, requests, second_meter, smart_meter
from portal.ledger.models import Invoice
from portal.metering.models import Device, Meter
from portal.rules.messages import Refusal
from portal.supplier.worklist import Kind
from tests import world
from tests.modules.smart import deliver, fit, lines_of, per_kwh, per_year, smart_supply, switch

MAY, JULY, DECEMBER = date(2026, 5, 1), date(2026, 7, 1), date(2026, 12, 31)
BILLING_DAY = date(2027, 1, 8)


@pytest.fixture
def pump(supplier):
    """4,200 kWh a year on its own meter, under Module 1."""
    return world.supply_since(date(2026, 1, 1), people.ERIKAS_HEAT_PUMP)


def pass_on():
    market.export(by=User.objects.create(email="clerk@staff.example"), now=story.at_nine(MAY))


def wallbox(commissioned_date=date(2026, 4, 1), kw=11, **more):
    return Device(kind="wallbox", kw=D(kw), commissioned_date=commissioned_date, **more)


@pytest.mark.long
def test_bill_and_instalment_follow_a_module_from_the_day_the_operator_names(pump):
    before = dict(world.instalments_of(pump))[JULY]
    request = requests.ask(pump, "2", wished_date=date(2026, 6, 1), today=MAY)
    assert "Das Netzentgelt ist der Teil" in world.last_mail(pump.contract.customer.email).text
    pass_on()
    assert world.fresh(pump).module_on(DECEMBER) == "1"

    answers.record(request, is_confirmed=True, confirmed_date=JULY, today=MAY)
    amounts = dict(world.instalments_of(pump))
    # (4,200 × 3.32 ct + 61.00 − 108.70) × 1.19 = 109.17 a year
    assert amounts[date(2026, 6, 1)] == before and before - amounts[JULY] in (9, 10)
    request.refresh_from_db()
    assert "01.07.2026" in world.pdf_text(request.letter)

    world.read(pump, date(2026, 6, 30), ET=12_500)
    world.read(pump, DECEMBER, ET=14_200)
    world.pay_all_due(pump, DECEMBER)
    lines = lines_of(world.bill_on(BILLING_DAY, pump))
    assert lines["grid-energy"] == per_kwh(2500, "5.53")
    assert lines["grid-module-2"] == per_kwh(1700, "2.21")
    assert lines["grid-module-1"] == per_year(181, "-108.70")


@pytest.mark.parametrize(
    ("module", "day", "cause"),
    [
        ("2", MAY, "cannot be backdated"),
        ("2", date(2028, 1, 1), "next twelve months"),
        ("1", JULY, "already applies"),
        ("1+3", JULY, "needs a smart meter"),
        ("none", JULY, "keeps a module"),
        ("3", JULY, "no such module"),
    ],
)
def test_a_request_that_cannot_succeed_is_refused_with_its_cause(pump, module, day, cause):
    with pytest.raises(Refusal, match=cause):
        requests.ask(pump, module, wished_date=day, today=MAY)


def test_an_answer_cannot_date_a_change_before_the_request(pump):
    request = requests.ask(pump, "2", wished_date=JULY, today=MAY)
    with pytest.raises(Refusal, match="cannot be backdated"):
        answers.record(request, is_confirmed=True, confirmed_date=date(2026, 4, 1), today=MAY)
    assert requests.waiting(pump, "module").exists()


def test_a_refusal_needs_a_reason_which_the_customer_reads(pump):
    request = requests.ask(pump, "2", wished_date=JULY, today=MAY)
    with pytest.raises(Refusal, match="give the reason"):
        answers.record(request, is_confirmed=False, today=MAY)
    answers.record(request, is_confirmed=False, text="Steuerbox fehlt", today=MAY)
    request.refresh_from_db()
    assert "Steuerbox fehlt" in str(request.letter.content)
    assert world.fresh(pump).module_on(JULY) == "1" and world.work(Kind.GRID_MESSAGE) == []


def test_only_one_request_is_open_and_staff_hear_if_a_sent_one_is_taken_back(pump):
    request = requests.ask(pump, "2", wished_date=JULY, today=MAY)
    with pytest.raises(Refusal, match="still open"):
        requests.ask(pump, "2", wished_date=JULY, today=MAY)
    pass_on()
    requests.take_back(request, today=MAY)
    assert "taken back" in world.work(Kind.GRID_MESSAGE)[0].cause_en
    with pytest.raises(Refusal, match="not possible now"):
        answers.record(request, is_confirmed=True, today=MAY)


@pytest.mark.long
def test_a_direct_change_that_we_hear_of_late_corrects_the_bill(pump):
    world.read(pump, DECEMBER, ET=14_200)
    world.pay_all_due(pump, DECEMBER)
    world.bill_on(BILLING_DAY, pump)
    requests.record_direct_change(pump, "2", day=date(2026, 1, 1), today=BILLING_DAY)
    steps.corrections(BILLING_DAY)
    assert lines_of(Bill.objects.get(reversed_date=None))["grid-module-2"] == per_kwh(4200, "2.21")


def test_module_3_ends_a_period_of_readings(supplier):
    supply = smart_supply(tariff=tariffs.HOUSEHOLD, module="1")
    switch(supply, "1+3", JULY, today=MAY)
    assert world.fresh(supply).period_last_date == date(2026, 6, 30)


def test_module_3_changes_within_a_period_of_quarter_hours(supplier):
    supply = smart_supply(module="1")
    deliver(supply, date(2026, 1, 1), date(2026, 1, 31))
    switch(supply, "1+3", date(2026, 1, 11), today=date(2026, 1, 5))
    lines = lines_of(world.bill_on(date(2026, 2, 6), supply))
    assert lines["grid-energy"] == per_kwh(240, "5.53")
    assert lines["grid-high"] == per_kwh(21 * 6, "8.14")


@pytest.mark.parametrize(
    ("device", "asked"),
    [(wallbox(), ["1"]), (wallbox(kw="4.2"), []), (wallbox(date(2022, 1, 1)), [])],
)
def test_no_choice_means_module_1_for_a_device_that_must_take_part(supplier, device, asked):
    supply = world.supply_since()
    devices.register(supply, Device(**device.facts()), today=MAY)
    assert [each.module for each in requests.waiting(supply, "module")] == asked


def test_the_daily_job_asks_once_when_a_planned_device_starts(supplier):
    supply = world.supply_since()
    devices.register(supply, wallbox(JULY), today=MAY)
    assert not requests.waiting(supply, "module").exists()
    for _ in range(2):
        daily.modules(JULY)
    assert MarketMessage.objects.filter(module="1").count() == 1


def test_the_module_ends_with_the_last_device(pump):
    devices.remove(pump, pump.point.devices.get(), today=MAY)
    answers.record(requests.waiting(pump, "module").get(), is_confirmed=True, today=MAY)
    assert [world.fresh(pump).module_on(day) for day in (MAY, date(2026, 5, 2))] == ["1", "none"]


def test_an_early_smart_meter_costs_what_it_did_when_it_was_ordered(pump):
    request, later = smart_meter.order(pump, today=MAY), MAY + timedelta(days=10)
    fees = pump.contract.tariff_on(MAY).fee_schedule.fees
    fees.create(kind="early_smart_meter", amount=130, vat="included", valid_from=later)
    answers.record(request, is_confirmed=True, today=later)
    assert Invoice.objects.get().gross == 100


def test_an_early_smart_meter_is_charged_once_the_operator_accepts(pump):
    request = smart_meter.order(pump, today=MAY)
    assert not Invoice.objects.exists()
    answers.record(request, is_confirmed=True, today=MAY)
    assert Invoice.objects.get().gross == 100
    with pytest.raises(Refusal, match="has been ordered"):
        smart_meter.order(pump, today=MAY)


@pytest.mark.long
def test_one_contract_covers_a_household_and_a_device_with_bills_of_their_own(supplier):
    household = world.supply_since(date(2026, 1, 1), replace(people.ERIKA, kwh=3000))
    device = second_meter.add(
        household,
        Meter(number="2PUMP", kind="modern"),
        moved=[fit(household, "heat_pump")],
        malo_id=people.malo_id(77),
        first_date=JULY,
        first_values={"ET": D(5)},
        expected_kwh=4000,
        module="2",
        today=MAY,
    )
    world.read(household, DECEMBER, ET=13_000)
    world.read(device, DECEMBER, ET=2005)
    world.pay_all_due(household, DECEMBER)
    # The price is all-in, so the device's bill gives back 5.53 − 2.21 ct and the standing charge.
    relief = per_kwh(2000, "-3.32") + per_year(184, "-61")
    assert lines_of(world.bill_on(BILLING_DAY, device))["module-difference"] == relief
    assert [bill.kwh for bill in Bill.objects.filter(supply__contract=household.contract)] == [
        3000,
        2000,
    ]
