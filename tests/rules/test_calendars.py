from datetime import date

import pytest

from portal.rules.calendars import BDEW, TARGET, civil, national_holidays, statutory
from portal.rules.periods import Period


@pytest.mark.parametrize(
    ("day", "in_statutes", "in_civil_code", "in_market", "at_banks"),
    [
        ("2027-01-11", True, True, True, True),  # a Monday
        ("2027-01-16", True, False, False, False),  # a Saturday
        ("2027-01-17", False, False, False, False),  # a Sunday
        ("2026-12-24", True, True, False, True),
        ("2026-12-25", False, False, False, False),
        ("2026-12-31", True, True, False, True),
        ("2027-01-01", False, False, False, False),
        ("2027-01-06", True, True, False, True),  # Epiphany, in other Länder
        ("2027-03-26", False, False, False, False),  # Good Friday
        ("2027-03-29", False, False, False, False),  # Easter Monday
        ("2027-05-06", False, False, False, True),  # Ascension
        ("2026-11-18", True, True, False, True),  # a holiday in Saxony alone
        ("2025-06-06", True, True, False, True),  # the market's changeover day
        ("2025-08-08", True, True, True, True),  # a holiday in Augsburg alone
    ],
)
def test_each_calendar_has_its_own_days_off(day, in_statutes, in_civil_code, in_market, at_banks):
    calendars = statutory("NW"), civil("NW"), BDEW, TARGET
    working = [calendar.is_working_day(date.fromisoformat(day)) for calendar in calendars]
    assert working == [in_statutes, in_civil_code, in_market, at_banks]


def test_a_local_holiday_counts_in_its_own_land():
    assert civil("BW").on_or_after(date(2027, 1, 6)) == date(2027, 1, 7)
    assert civil("NW").on_or_after(date(2027, 1, 6)) == date(2027, 1, 6)


def test_banks_close_on_six_days_besides_weekends():
    closed = [
        f"{day:%m-%d}"
        for day in Period.year_from(date(2025, 1, 1))
        if day.weekday() < 5 and not TARGET.is_working_day(day)
    ]
    assert closed == ["01-01", "04-18", "04-21", "05-01", "12-25", "12-26"]


def test_working_days_are_counted_both_ways_across_the_new_year():
    # 28, 29 and 30 December; 4, 5, 7, 8 and 11 January
    assert BDEW.add(date(2026, 12, 23), 8) == date(2027, 1, 11)
    assert BDEW.add(date(2027, 1, 11), -8) == date(2026, 12, 23)
    assert BDEW.on_or_before(date(2026, 12, 27)) == date(2026, 12, 23)
    assert BDEW.add(date(2026, 12, 27), 0) == date(2026, 12, 27)


def test_national_holidays_are_those_of_every_land_and_cannot_change():
    days = national_holidays(2026)
    assert isinstance(days, frozenset)
    assert sorted(f"{each:%m-%d}" for each in days) == (
        ["01-01", "04-03", "04-06", "05-01", "05-14", "05-25", "10-03", "12-25", "12-26"]
    )
