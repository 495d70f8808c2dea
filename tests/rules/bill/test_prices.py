from datetime import date
from decimal import Decimal
from fractions import Fraction

import pytest

from portal.rules.bill import VatGroup, calculate, year_share, yearly_kwh
from portal.rules.periods import Period
from tests.rules.bill.build import HEATING, case, decimals, nets, price, reading, rows

TIERS = [{"from_kwh": "3650", "net": "20"}, {"from_kwh": "0", "net": "30"}]


def test_vat_is_calculated_on_the_sum_and_not_line_by_line():
    assert calculate(case(*[price("10.03", "EUR/bill")] * 3)).vat == Decimal("5.72")


@pytest.mark.parametrize("sign", ["", "-"])
def test_half_a_cent_rounds_away_from_zero(sign):
    readings = [reading("2025-12-31", 0), reading("2026-12-31", "26935.78")]
    bill = calculate(case(price(f"{sign}25"), readings=readings))
    expected = decimals(f"{sign}6733.95", f"{sign}1279.45", f"{sign}8013.40")
    assert [bill.net, bill.vat, bill.gross] == expected


def test_rows_that_change_nothing_cut_no_line():
    rates = rows("net", {"2026-01-01": "20", "2026-03-01": "20.00"})
    rates += rows("tiers", {"2026-05-01": TIERS})
    vat = rows("percent", {"2026-01-01": "19", "2026-07-01": "19.0"})
    modules = rows("module", {"2026-09-01": "none"})
    assert nets(calculate(case(price(rates), vat=vat, modules=modules)).lines) == ["730.00"]


def test_a_module_ends_with_its_until_and_a_rate_is_needed_only_where_the_price_applies():
    january = {"from": "2026-01-01", "until": "2026-01-31"}
    prices = price([january | {"net": "10"}], modules=["2"]), price("1", modules=["none"])
    bill = calculate(case(*prices, modules=[january | {"module": "2"}]))
    assert nets(bill.lines) == ["31.00", "33.40"]


def test_the_next_row_ends_one_whose_until_is_later():
    rates = [{"from": "2026-01-01", "until": "9999-12-31", "net": "10"}]
    rates += [{"from": "2026-02-01", "net": "20"}]
    assert nets(calculate(case(price(rates))).lines) == ["31.00", "668.00"]


@pytest.mark.parametrize(("module", "expected"), [("1", ["7.00"]), ("none", [])])
def test_a_price_per_bill_follows_the_last_day(module, expected):
    once = price(rows("net", {"2026-12-31": "7"}), "EUR/bill", modules=[module])
    bill = calculate(case(once, modules=rows("module", {"2026-06-01": "1"})))
    assert nets(bill.lines) == expected


def test_standing_charges_follow_the_length_of_each_year_and_month():
    readings = [reading("2023-01-01", 0), reading("2025-01-01", 0)]
    prices = price("133590", "EUR/year"), price("29", "EUR/month")
    bill = calculate(case(*prices, first="2023-12-01", last="2024-02-10", readings=readings))
    assert [line.net for line in bill.lines] == [31 * 366 + 41 * 365, 29 + 29 + 10]


@pytest.mark.parametrize(
    ("first", "last", "expected"),
    [
        ("2024-01-01", "2024-12-31", 3650),
        ("2024-02-29", "2025-02-28", 3650),
        ("2023-03-01", "2024-02-29", 3650),
        ("2023-02-28", "2024-02-28", Fraction(3650 * 365, 366)),
        ("2026-01-01", "2026-03-14", 3650 * 5),
    ],
)
def test_only_an_exact_year_is_not_scaled(first, last, expected):
    period = Period(date.fromisoformat(first), date.fromisoformat(last))
    assert yearly_kwh(Decimal(3650), period, None) == expected


def test_a_weighted_share_counts_29_february():
    period = Period(date(2023, 12, 1), date(2024, 2, 1))
    assert year_share(period, decimals(*HEATING)) == (160 + 170 + Fraction(150, 29)) / 1000


@pytest.mark.parametrize("included", [False, True])
def test_the_cap_counts_included_lines_and_stands_beside_its_reduction(included):
    bill = calculate(
        case(
            price("-108.70", "EUR/year", kind="grid_reduction", code="m1", included=included),
            price("1", kind="grid", included=True),
            price("99", "EUR/year", kind="metering"),
        )
    )
    reduction, cap, _ = bill.included if included else bill.lines
    assert nets([reduction, cap]) == ["-108.70", "72.20"]
    assert (cap.is_cap, cap.code, cap.kind, cap.rate) == (True, "m1", "grid_reduction", None)


def test_a_reduction_of_zero_is_not_shown_but_still_caps():
    bill = calculate(case(price("0", kind="grid_reduction"), price("-1", kind="grid")))
    assert nets(bill.lines) == ["36.50", "-36.50"]


def test_fees_keep_the_vat_of_their_own_date():
    fees = [
        {"name": "Mahnung", "date": "2026-08-01", "net": "2.50", "taxable": False},
        {"name": "Sperrung", "date": "2025-12-01", "net": "50", "taxable": True},
    ]
    vat = rows("percent", {"2025-01-01": "16", "2026-07-01": "19"})
    bill = calculate(case(vat=vat, vat_at_period_end=True, fees=fees))
    assert bill.vat_groups == (
        VatGroup(*decimals("19", "1095", "208.05")),
        VatGroup(*decimals("16", "50", "8")),
        VatGroup(None, *decimals("2.50", "0")),
    )


def test_unknown_keys_are_ignored():
    assert calculate(case(price("30", note=[1]), comment="x")).net == 1095
