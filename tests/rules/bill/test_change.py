"""Why a bill differs from the one before."""

from datetime import date
from decimal import Decimal

import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from portal.rules.bill import calculate, change
from portal.rules.periods import DAY
from tests.rules.bill.worked_cases import BILLED, worked

WINTRY = [Decimal(weight) for weight in (2, 2, 2, 1, 1, 1, 1, 1, 1, 1, 1, 1)]


def result(year, kwh, *, ct=30, standing_charge=120, last=None, vat=19, fee=None):
    """`kwh` and `ct` are numbers, or one for each register."""
    first, last = date(year, 1, 1), last or date(year, 12, 31)
    kwh, ct = (each if isinstance(each, dict) else {"ET": each} for each in (kwh, ct))

    def price(unit, net, **more):
        rates = [{"from": "2020-01-01", "net": str(net)}]
        return {"name": unit, "kind": "supply", "unit": unit, "rates": rates, **more}

    case = {
        "period": {"first": str(first), "last": str(last)},
        "vat": [{"from": "2020-01-01", "percent": str(vat)}],
        "prices": [
            price("EUR/year", standing_charge),
            *(price("ct/kWh", net, register=register) for register, net in ct.items()),
        ],
        "readings": [
            {"meter": "A", "register": register, "date": str(day), "value": str(value)}
            for register, used in kwh.items()
            for day, value in ((first - DAY, 0), (last, used))
        ],
        "fees": [{"name": "Fee", "date": str(last), "net": fee, "taxable": False}] if fee else [],
    }
    return calculate(case)


def parts(before, now, **options):
    split = change.split(before, now, **options)
    return [split.length, split.consumption, split.price, split.fees]


@pytest.mark.parametrize(
    ("before", "now", "expected"),
    [
        # 500 kWh × 30 ct × 1.19, and (2,500 kWh × 2 ct + 12 €) × 1.19.
        (result(2025, 2000), result(2026, 2500, ct=32, standing_charge=132), "0 178.50 73.78 0"),
        (result(2027, 2000), result(2028, 2000), "0 0 0 0"),
        # Three points of VAT on 720 € net.
        (result(2025, 2000, vat=16), result(2026, 2000, fee="2.50"), "0 0 21.60 2.50"),
        # A fifth of a year: 80 % of 856.80 € fall away, and 100 kWh more cost 35.70 €.
        (result(2025, 2000), result(2026, 500, last=date(2026, 3, 14)), "-685.44 35.70 0 0"),
        (result(2025, 0), result(2026, 1000), "0 357.00 0 0"),
        # 500 kWh move to a rate that is 10 ct lower, and no price changes.
        (
            result(2025, {"HT": 1000, "NT": 1000}, ct={"HT": 30, "NT": 20}),
            result(2026, {"HT": 500, "NT": 1500}, ct={"HT": 30, "NT": 20}),
            "0 -59.50 0 0",
        ),
    ],
    ids=["both", "leap year", "VAT and a fee", "short period", "empty flat", "two rates"],
)
def test_the_change_is_split_into_length_consumption_price_and_fees(before, now, expected):
    assert parts(before, now) == [Decimal(amount) for amount in expected.split()]


def test_a_winter_is_compared_with_a_winter():
    # January to March weigh 6 of 15, so 800 kWh are just as before.
    winter = result(2026, 800, last=date(2026, 3, 31))
    assert parts(result(2025, 2000), winter, weights=WINTRY)[1:] == [0, 0, 0]


@settings(derandomize=True, max_examples=60, deadline=None)
@given(
    kwh=st.tuples(st.integers(0, 99_999), st.integers(0, 99_999)),
    ct=st.decimals(0, 60, places=3),
    rise=st.sampled_from([0, Decimal("1.337")]),
    lasts=st.tuples(*(st.dates(date(y, 1, 1), date(y + 1, 3, 1)) for y in (2025, 2027))),
)
@pytest.mark.long
def test_the_parts_add_up_to_the_cent_and_equal_prices_explain_nothing(kwh, ct, rise, lasts):
    before = result(2025, kwh[0], ct=ct, last=lasts[0])
    now = result(2027, kwh[1], ct=ct + rise, last=lasts[1])
    split = parts(before, now, weights=WINTRY)
    assert sum(split) == now.gross - before.gross
    assert rise or split[2] == 0


def test_any_two_worked_cases_add_up():
    results = [calculate(worked(name)) for name in BILLED]
    for before, now in zip(results, results[::-1], strict=True):
        assert sum(parts(before, now)) == now.gross - before.gross
