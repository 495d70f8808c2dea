from datetime import date
from decimal import Decimal

import pytest

from portal.rules.bill import Estimate, State, calculate
from tests.rules.bill.build import case, decimals, price, reading, rows

CHANGE = price(rows("net", {"2026-01-01": "30", "2026-12-01": "40"}))


def test_a_calculated_state_wraps_like_the_dial_and_is_divided_by_the_factor():
    readings = [reading("2025-12-31", 99950), reading("2026-01-10", 120)]
    meters = {"A": {"digits": 5, "factor": "0.3"}}
    [usage] = calculate(case(last="2026-01-06", readings=readings, meters=meters)).usage
    # 170 × 0.3 = 51 kWh; six tenths of that round to 31 kWh, or 103⅓ on the dial.
    assert usage.kwh == 31
    assert usage.opening == State(date(2025, 12, 31), Decimal(99950), "read")
    assert usage.closing == State(date(2026, 1, 6), Decimal("53.333333"), "calculated")


def test_rounding_never_takes_a_state_above_the_next_reading():
    bill = calculate(case(CHANGE, readings=[reading("2025-12-31", 0), reading("2026-12-31", 0.9)]))
    assert [line.quantity for line in bill.lines] == decimals("0.9", "0")


def test_each_register_is_rounded_on_its_own():
    readings = [reading("2025-12-31", 0, register=name) for name in ("HT", "NT")]
    readings += [reading("2026-01-02", 1, register=name) for name in ("HT", "NT")]
    bill = calculate(case(last="2026-01-01", readings=readings))
    assert (bill.kwh, bill.estimated) == (2, False)


def test_an_estimate_uses_the_history_of_all_meters_and_states_its_factors():
    readings = [reading("2025-12-31", 500), reading("2026-05-26", 1960)]  # 146 days
    readings += [reading("2026-05-26", 7, "B")]
    bill = calculate(case(readings=readings, meters={"B": {"factor": "10"}}))
    assert bill.estimates == (
        Estimate("ET", date(2026, 5, 26), Decimal(3650), "history", *decimals("0.6", "2190")),
    )
    assert [(usage.meter, usage.kwh) for usage in bill.usage] == [("A", 1460), ("B", 2190)]
    assert bill.usage[1].closing == State(date(2026, 12, 31), Decimal(226), "estimated")


@pytest.mark.parametrize(("day", "basis"), [("2026-03-31", "history"), ("2026-03-30", "expected")])
def test_a_quarter_of_a_year_is_just_enough_history(day, basis):
    readings = [reading("2025-12-31", 0), reading(day, 100)]
    bill = calculate(case(readings=readings, weights=["1"] * 12, expected_kwh={"ET": "9"}))
    assert bill.estimates[0].basis == basis


def test_a_register_can_be_retired_and_come_back():
    readings = [
        reading("2025-12-31", 0),
        reading("2026-03-31", 100, register_is="retired"),
        reading("2026-03-31", 0, "B", "HT", register_is="new"),
        reading("2026-06-30", 20, "B", "HT", register_is="retired"),
        reading("2026-06-30", 0, "C", register_is="new"),
        reading("2026-12-31", 3, "C"),
    ]
    bill = calculate(case(price("100", register="ET"), readings=readings))
    assert (bill.kwh, bill.net, bill.estimated) == (123, 103, False)
    assert [usage.meter for usage in bill.usage] == ["A", "B", "C"]
    assert [u.meter for u in calculate(case(first="2026-07-01", readings=readings)).usage] == ["C"]


def test_readings_within_months_of_no_weight_are_split_by_days():
    readings = [reading("2025-12-31", 0), reading("2026-01-10", 50)]
    assert calculate(case(last="2026-01-02", readings=readings, weights=["0", *"1" * 11])).kwh == 10
