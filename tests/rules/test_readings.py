from decimal import Decimal

import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from portal.rules.messages import Refusal
from portal.rules.readings import Entry, check_reading, parse_reading


def parse(text, last=12000):
    return parse_reading(text, last_value=None if last is None else Decimal(last))


def entry(value, last, expected, register="total"):
    return Entry(
        register, Decimal(value), None if last is None else Decimal(last), Decimal(expected)
    )


def check(*entries, digits=None, factor=1):
    return check_reading(entries, digits=digits, factor=Decimal(factor))


@pytest.mark.parametrize(
    "text",
    ["12345", "12.345", "12,345", "012345", "012.345", "12 345", "12\u202f345", "12'345", "12345,"],
)
def test_a_whole_number_is_read_however_it_is_grouped(text):
    assert parse(text) == 12345


@pytest.mark.parametrize(
    "text",
    ["12345,6", "12345.6", "12.345,6", "12,345.6", "12 345, 6", " 12345,600 kWh", "12345.6KWH"],
)
def test_decimals_follow_a_comma_or_a_point(text):
    assert parse(text) == Decimal("12345.6")


@pytest.mark.parametrize(
    ("text", "last", "value"),
    [("12.345", None, "12345"), ("0,125", 0, "0.125"), ("1.234.567", 0, "1234567"), ("0", 0, "0")],
)
def test_a_new_or_unknown_meter_is_read_the_german_way(text, last, value):
    assert parse(text, last) == Decimal(value)


@pytest.mark.parametrize(("text", "last"), [("12,345", None), ("12,345", 10), ("12.345", 0)])
def test_a_number_with_two_possible_meanings_is_refused(text, last):
    with pytest.raises(Refusal, match="12345 or about 12"):
        parse(text, last)


@pytest.mark.parametrize(
    ("text", "cause"),
    [
        (" ", "Please enter the number"),
        ("-5", "cannot read"),
        ("1e5", "cannot read"),
        ("NaN", "cannot read"),
        ("12O45", "cannot read"),
        ("12345 6", "cannot read"),
        ("12.345.6", "cannot read"),
        ("1.8.0", "cannot read"),
        ("1160123456", "too long"),
        ("1,2345", "too many digits after"),
    ],
)
def test_anything_else_is_refused_with_its_cause(text, cause):
    with pytest.raises(Refusal, match=cause):
        parse(text)


@settings(derandomize=True, deadline=None)
@given(st.integers(2000, 999_999_999), st.sampled_from(["", ".", ",", " "]))
def test_grouping_never_changes_the_value(value, mark):
    assert parse(f"{value:,}".replace(",", mark), last=1000) == value


@pytest.mark.parametrize(
    ("value", "expected"),
    [(15000, 3000), (13500, 3000), (18000, 3000), (12000, 30), (12120, 10), (12000, 0)],
)
def test_ordinary_ups_and_downs_raise_no_question(value, expected):
    assert check(entry(value, 12000, expected)) is None


@pytest.mark.parametrize("expected", [10, 350, 3000])
@pytest.mark.parametrize("digits", [None, 5, 6])
def test_one_digit_too_many_is_taken_for_a_decimal_place(expected, digits):
    doubt = check(entry(123456, 12000, expected), digits=digits)
    assert doubt.suggestion == {"total": Decimal("12345.6")}
    assert "decimal mark are often red" in str(doubt.message)


@pytest.mark.parametrize(
    ("typed", "last", "meant"),
    [("1234567", 12000, "12345.67"), ("1234.5", 12000, "12345"), ("3456", 0, "345.6")],
)
def test_a_misplaced_decimal_mark_is_put_back(typed, last, meant):
    assert check(entry(typed, last, 350)).suggestion == {"total": Decimal(meant)}


def test_a_suggestion_leaves_the_sound_register_alone():
    doubt = check(entry(12345, 12000, 350, "HT"), entry(52003, 5000, 200, "NT"))
    assert doubt.suggestion == {"HT": 12345, "NT": Decimal("5200.3")}


def test_swapped_registers_are_noticed():
    doubt = check(entry(6000, 12000, 2000, "HT"), entry(14000, 5000, 1000, "NT"))
    assert doubt.suggestion == {"HT": 14000, "NT": 6000}
    assert "changed places" in str(doubt.message)


def test_a_plausible_rollover_is_no_doubt():
    assert check(entry(120, 99950, 200), digits=5) is None


@pytest.mark.parametrize(
    ("value", "last", "digits"),
    [(44900, 45000, 5), (120, 99950, None), (30000, 99950, 5), (12345, "12345.6", 5)],
)
def test_any_other_fall_is_queried(value, last, digits):
    doubt = check(entry(value, last, 200), digits=digits)
    assert doubt.suggestion is None
    assert f"which was {last}" in str(doubt.message)


@pytest.mark.parametrize("last", [99950, None])
def test_a_number_longer_than_the_meter_is_queried(last):
    doubt = check(entry(100120, last, 200), digits=5)
    assert "only 5 digits" in str(doubt.message)


@pytest.mark.parametrize(
    ("value", "factor", "used"),
    [
        (21000, 1, 9000),
        (12100, 1, 100),
        (12300, 40, 12000),
    ],
)
def test_unusual_consumption_is_named_beside_what_was_expected(value, factor, used):
    doubt = check(entry(value, 12000, 3000), factor=factor)
    assert f"used {used} kWh" in str(doubt.message)
    assert "about 3000 kWh" in str(doubt.message)


def test_an_impossible_value_is_asked_about_before_an_unusual_one():
    doubt = check(entry(12010, 12000, 2000, "HT"), entry(4900, 5000, 1000, "NT"))
    assert "less than the last reading" in str(doubt.message)
