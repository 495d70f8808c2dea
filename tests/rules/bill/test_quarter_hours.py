from dataclasses import replace
from datetime import date
from decimal import Decimal

import pytest

from portal.rules.bill import Timeline, bill_for, calculate, parse, parse_schedule
from portal.rules.messages import Refusal
from tests.rules.bill.build import case, nets, price, window

WINTER = [1, 2, 3, 10, 11, 12]
GRID = {
    "default": "ST",
    "windows": [
        window("NT", "02:30", "05:00", months=WINTER),
        window("HT", "18:15", "21:15", months=WINTER),
    ],
}


def band(name, rate="100", **keys):
    return price(rate, schedule="grid", band=name, **keys)


def one_day(day, offset, kwh, *prices, **keys):
    intervals = {"start": f"{day}T00:00{offset}", "kwh": kwh}
    return case(*prices, first=day, last=day, intervals=intervals, schedules={"grid": GRID}, **keys)


def series(start, minutes, prices):
    return {"start": start, "minutes": minutes, "eur_per_mwh": prices}


@pytest.mark.parametrize(
    ("day", "offset", "count", "kwh", "low"),
    [("2026-03-29", "+01:00", 92, 23, 2), ("2026-10-25", "+02:00", 100, 25, 3)],
)
def test_a_day_with_a_clock_change_has_its_own_length(day, offset, count, kwh, low):
    bill = calculate(one_day(day, offset, ["0.25"] * count + ["9"], band("NT")))
    assert (bill.kwh, bill.net) == (kwh, low)
    with pytest.raises(Refusal, match=f"{day}T23:45.* is missing"):
        calculate(one_day(day, offset, ["0.25"] * (count - 1)))


def test_every_quarter_hour_of_a_year_lands_in_one_band():
    intervals = {"start": "2025-12-31T23:00Z", "kwh": ["1"] * 35_040}
    prices = band("NT"), band("HT"), band("ST")
    bill = calculate(case(*prices, intervals=intervals, schedules={"grid": GRID}))
    assert [line.quantity for line in bill.lines] == [1820, 2184, 31036]


def test_a_band_replaces_only_the_grid_price_and_a_parsed_case_can_be_varied():
    prices = [price("20"), price("8", modules=["none"])]
    prices += [band("ST", "8", modules=["1+3"]), band("NT", "2", modules=["1+3"])]
    parsed = parse(one_day("2026-01-05", "+01:00", ["0"] * 12 + ["1"] + ["0"] * 83, *prices))
    assert bill_for(parsed).net == Decimal("0.28")
    modules = Timeline(((parsed.period, "1+3"),))
    assert bill_for(replace(parsed, modules=modules)).net == Decimal("0.22")


def test_a_window_over_midnight_stays_within_each_matching_day():
    windows = [window("NT", "22:00", "06:00", weekdays=[5])]
    schedule = parse_schedule({"default": "ST", "windows": windows})
    friday, saturday = date(2026, 1, 2), date(2026, 1, 3)
    assert schedule.bands_on(friday) == [(0, 360, "NT"), (360, 1320, "ST"), (1320, 1440, "NT")]
    assert schedule.bands_on(saturday) == [(0, 1440, "ST")]


def test_windows_overlap_only_if_some_day_has_both():
    def schedule(until):
        weekend = window("NT", "00:00", "24:00", weekdays=[6, 7])
        peak = window("HT", "10:00", "12:00", since="2026-01-05", until=until)
        return parse_schedule({"default": "ST", "windows": [weekend, peak]})

    assert len(schedule("2026-01-09").windows) == 2
    with pytest.raises(Refusal, match=r"overlap: windows\[0\] .* windows\[1\] \(HT 10:00–12:00\)"):
        schedule("2026-01-10")


def test_a_dynamic_price_weighs_hourly_and_quarter_hourly_prices_by_consumption():
    spot = [
        series("2026-01-05T11:00Z", 15, ["-50", "200", "0", "0"] * 12),
        series("2026-01-05T00:00+01:00", 60, ["100"] * 12),
    ]
    kwh = ["1"] * 48 + ["4", "0", "0", "0"] * 12
    prices = price("2", follows_spot=True), price("0", follows_spot=True)
    prices += (band("NT", "0", follows_spot=True),)
    bill = calculate(one_day("2026-01-05", "+01:00", kwh, *prices, spot=spot))
    # 48 kWh at 10 ct and 48 kWh at -5 ct, with and without the margin; 10 kWh of them in NT.
    assert nets(bill.lines) == ["4.32", "2.40", "1.00"]
    assert [line.rate for line in bill.lines] == [Decimal("4.5"), Decimal("2.5"), 10]


@pytest.mark.parametrize(
    ("spot", "cause"),
    [
        ([series("2026-10-25T00:00+02:00", 60, ["1", "1", "1", None])], r"no .*T02:00\+01:00"),
        ([series("2026-10-25T00:00+02:00", 60, ["1"])] * 2, r"already .*T00:00\+02:00"),
        ([series("2026-10-25T00:15+02:00", 60, [])], "60-minute interval"),
        ([series("2026-10-25T00:00+02:00", 30, [])], "one of 15, 60"),
    ],
)
def test_a_faulty_day_ahead_series_is_refused(spot, cause):
    dynamic = price("2", follows_spot=True)
    with pytest.raises(Refusal, match=cause):
        calculate(one_day("2026-10-25", "+02:00", ["1"] * 100, dynamic, spot=spot))
