from datetime import date
from decimal import Decimal as D

import pytest

from portal.rules.bill import parse_schedule
from portal.rules.load import curves, days, shapes
from portal.rules.periods import Period

SPRING, USUAL, AUTUMN = date(2026, 3, 29), date(2026, 6, 1), date(2026, 10, 25)
YEAR = Period.year_from(date(2026, 1, 1))
WINTER = {"months": [1, 2, 3, 10, 11, 12]}
SCHEDULE = parse_schedule(
    {
        "default": "ST",
        "windows": [
            {"band": "NT", "from": "02:30", "to": "05:00"} | WINTER,
            {"band": "HT", "from": "18:15", "to": "21:15"} | WINTER,
        ],
    }
)


def test_a_years_quarter_hours_fall_into_their_bands():
    bands = [band for day in YEAR for band in days.bands(day, SCHEDULE)]
    assert [bands.count(band) for band in ("NT", "HT", "ST")] == [1820, 2184, 31_036]


@pytest.mark.parametrize("source", [SPRING, USUAL, AUTUMN])
@pytest.mark.parametrize("target", [SPRING, USUAL, AUTUMN])
def test_a_day_moved_to_another_keeps_its_sum_and_its_evening(source, target):
    values = [D(index) for index in range(days.length(source))]
    moved = days.moved_to(target, values)
    assert (len(moved), sum(moved), moved[-80:]) == (days.length(target), sum(values), values[-80:])


def test_h25_gives_a_million_kwh_with_more_in_january_than_in_june():
    year = shapes.shape(shapes.HOUSEHOLD, YEAR)
    months = dict.fromkeys(range(1, 13), 0)
    for day, part in curves.slices(YEAR):
        months[day.month] += sum(year[part]) / 10**6  # per mille
    assert abs(sum(months.values()) - 1000) < 5
    assert abs(months[1] - 101) < 2 and abs(months[6] - 71) < 2


def test_shifting_moves_load_within_its_day_and_only_where_there_is_a_low_band():
    period = Period(date(2026, 3, 31), date(2026, 4, 1))
    moved = curves.shifted([D(1)] * 192, period, SCHEDULE, into="NT", percent=50)
    assert (sum(moved[10:20]), sum(moved[:96]), moved[96:]) == (10 + 43, 96, [1] * 96)


def test_days_that_were_not_measured_follow_the_shape_at_the_measured_level():
    period = Period(date(2026, 6, 1), date(2026, 6, 2))
    measured = {date(2024, 6, 1): [D(96)] + [D(0)] * 95}
    curve = curves.replayed(measured, period, shape=[D(2)] * 96 + [D(6)] * 96)
    assert curve == measured[date(2024, 6, 1)] + [3] * 96
