from dataclasses import replace
from datetime import date, time
from decimal import Decimal

import pytest

from portal.rules.modules import (
    Device,
    DeviceKind,
    Sheet,
    TimeOfUse,
    default_module,
    module_1_reduction,
    options,
    sheet_warnings,
)
from tests.samples import MODULE_SHEETS

TODAY = date(2026, 12, 1)


def device(kind="heat_pump", kw="6", since="2025-05-01", had_old_reduction=False):
    return Device(DeviceKind(kind), Decimal(kw), date.fromisoformat(since), had_old_reduction)


def offered(*devices, separate_meter=True, smart_meter=True, on=TODAY):
    return options(devices, separate_meter=separate_meter, smart_meter=smart_meter, on=on)


def available(*devices, **facts):
    return [option.module for option in offered(*devices, **facts) if option.available]


@pytest.mark.parametrize(
    ("loads", "qualifies"),
    [
        ([], False),
        ([("heat_pump", "4.2")], False),
        ([("heat_pump", "4.21")], True),
        ([("wallbox", "11")], True),
        ([("battery", "5")], True),
        ([("heat_pump", "3"), ("heat_pump", "3")], True),
        ([("cooling", "3"), ("cooling", "3")], True),
        ([("heat_pump", "3"), ("cooling", "3")], False),
        ([("wallbox", "3.7"), ("wallbox", "3.7")], False),
        ([("storage_heater", "12"), ("direct_heater", "9")], False),
        ([("storage_heater", "12"), ("wallbox", "11")], True),
    ],
)
def test_the_threshold_adds_up_only_heat_pumps_and_coolers(loads, qualifies):
    devices = [device(*load) for load in loads]
    assert available(*devices) == (["1", "2", "1+3"] if qualifies else [])
    assert default_module(devices, on=TODAY) == ("1" if qualifies else "none")
    for option in offered(*devices):
        assert bool(option.reason) is bool(option.remedy) is not qualifies
        assert option.caution is None


def test_modules_2_and_3_name_the_meter_they_lack():
    first, second, third = offered(device(), separate_meter=False, smart_meter=False)
    assert [first.available, second.available, third.available] == [True, False, False]
    assert "separate meter" in str(second.reason)
    assert "smart meter" in str(third.reason)
    assert available(device(), separate_meter=False) == ["1", "1+3"]
    assert available(device(), smart_meter=False) == ["1", "2"]


@pytest.mark.parametrize(
    ("on", "modules"),
    [
        (date(2023, 12, 31), []),
        (date(2024, 1, 1), ["1", "2"]),
        (date(2025, 3, 31), ["1", "2"]),
        (date(2025, 4, 1), ["1", "2", "1+3"]),
    ],
)
def test_no_module_applies_before_it_existed(on, modules):
    assert available(device(since="2020-01-01"), on=on) == modules


def test_a_module_waits_for_the_device_that_crosses_the_threshold():
    devices = device(kw="3"), device(kw="3", since="2027-02-01")
    assert default_module(devices, on=TODAY) == "none"
    assert "2027-02-01" in str(offered(*devices)[0].reason)


@pytest.mark.parametrize(
    ("had_old_reduction", "from_2029", "caution"),
    [(True, "1", "give up your present reduction"), (False, "none", "cannot go back")],
)
def test_an_older_device_may_opt_in_for_good(had_old_reduction, from_2029, caution):
    old = device(since="2023-12-31", had_old_reduction=had_old_reduction)
    assert default_module([old], on=date(2028, 12, 31)) == "none"
    assert default_module([old], on=date(2029, 1, 1)) == from_2029
    assert available(old) == ["1", "2", "1+3"]
    assert caution in str(offered(old)[0].caution)


def test_a_storage_heater_never_moves_to_the_modules():
    heater = device("storage_heater", "12", "1995-01-01", had_old_reduction=True)
    assert default_module([heater], on=date(2029, 1, 1)) == "none"


def hours(text):
    return [tuple(map(time.fromisoformat, window.split("-"))) for window in text.split()]


def sheet(prices, windows, quarters):
    def hours_of(band):
        rows = map(str.split, windows.split(","))
        return hours(" ".join(f"{start}-{end}" for name, start, end in rows if name == band))

    energy, module_1, module_2, high, low = map(Decimal, prices.split())
    module_3 = TimeOfUse(
        standard_ct=energy,
        high_ct=high,
        low_ct=low,
        high_hours=hours_of("HT"),
        low_hours=hours_of("NT"),
        quarters=[int(each) for each in quarters],
    )
    return Sheet(energy_ct=energy, module_1_eur=-module_1, module_2_ct=module_2, module_3=module_3)


PUBLISHED = [sheet(*each) for each in MODULE_SHEETS]


@pytest.mark.parametrize("published", PUBLISHED)
def test_real_sheets_meet_the_formula_and_raise_no_warning(published):
    assert module_1_reduction(published.energy_ct) == published.module_1_eur
    assert sheet_warnings(published) == []


@pytest.mark.parametrize(
    ("change", "warning"),
    [
        ({"module_1_eur": Decimal("129.35")}, "108.70 euros"),  # the gross amount
        ({"module_2_ct": Decimal("3.32")}, "2.21 ct"),
        ({"energy_ct": Decimal("5.35"), "module_1_eur": None, "module_2_ct": None}, "usual 5.35"),
    ],
)
def test_a_mistyped_price_is_shown_beside_the_right_one(change, warning):
    [message] = sheet_warnings(replace(PUBLISHED[0], **change))
    assert warning in str(message)


@pytest.mark.parametrize(
    ("change", "warning"),
    [
        ({"high_ct": Decimal("11.08")}, "at most 11.06"),
        ({"high_ct": Decimal("5.53")}, "above 5.53"),
        ({"low_ct": Decimal("0.53")}, "between 0.55 and 2.21"),
        ({"low_ct": Decimal("2.23")}, "between 0.55 and 2.21"),
        ({"high_hours": hours("18:00-19:45")}, "two hours"),
        ({"high_hours": hours("06-09")}, "overlap"),
        ({"low_hours": []}, "no hours"),
        ({"quarters": [1]}, "two quarters"),
    ],
)
def test_each_broken_bound_of_module_3_is_named(change, warning):
    module_3 = replace(PUBLISHED[0].module_3, **change)
    [message] = sheet_warnings(replace(PUBLISHED[0], module_3=module_3))
    assert warning in str(message)
