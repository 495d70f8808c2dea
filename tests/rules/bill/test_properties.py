import copy
import json
from dataclasses import replace
from datetime import UTC, date, datetime, time, timedelta, timezone
from decimal import Decimal
from fractions import Fraction
from pathlib import Path
from random import Random

import pytest

from portal.rules.bill import bill_for, calculate, parse
from portal.rules.messages import Refusal
from portal.rules.periods import DAY
from tests.rules.bill import reference
from tests.rules.bill.build import HEATING, price, reading, rows, window

CLOCK_CHANGES_AND_TURNS = ["2024-03-31", "2024-10-27", "2024-02-29", "2025-01-01"]


def number(random, high, places=3):
    return f"{Decimal(random.randrange(high * 10**places)).scaleb(-places):f}"


def tariff(random, first, last, selector):
    def changes(key, value):
        days = {first - DAY, *(first + (last - first) * random.random() for _ in range(2))}
        return rows(key, {str(day): value() for day in random.sample(sorted(days), len(days))})

    def rates(high, sign=""):
        values = [sign + number(random, high), sign + number(random, high), "0"]
        return changes("net", lambda: random.choice(values))

    def tiers():
        return [{"from_kwh": kwh, "net": random.choice("89")} for kwh in ("9000", "0", "3000")]

    return {
        "period": {"first": str(first), "last": str(last)},
        "vat": changes("percent", lambda: random.choice(["19", "19.0", "16"])),
        "vat_at_period_end": random.random() < 0.3,
        "modules": changes("module", lambda: random.choice(["none", "1", "2", "1+3"])),
        "prices": [
            price(rates(40), name="all"),
            price(rates(40), name="part", **selector),
            price(changes("tiers", tiers), name="tiered"),
            price(rates(20), "EUR/month", name="monthly"),
            price(rates(20), "EUR/bill", name="once", modules=["none", "1"]),
            price(rates(5), name="grid", kind="grid", included=random.random() < 0.5),
            price(rates(900, "-"), "EUR/year", kind="grid_reduction", modules=["1", "1+3"]),
        ],
    } | random.choice([{}, {"weights": HEATING}])


def register_case(seed):
    random = Random(seed)
    first = date(2023, 1, 1) + DAY * random.randrange(800)
    last = first + DAY * random.choice([364, 365, random.randrange(400)])
    readings = []
    for register in ("HT", "NT"):
        day = first - DAY * random.choice([1, 1, 40])
        for meter in "AB"[: random.randint(1, 2)]:
            value = Decimal(number(random, 10_000, 1))
            readings.append(reading(str(day), value, meter, register))
            for _ in range(random.randint(1, 2)):
                day += DAY * random.randint(1, 200)
                value = (value + Decimal(number(random, random.choice([1, 3000]), 1))) % 10_000
                readings.append(reading(str(day), value, meter, register))
    return tariff(random, first, last, {"register": "NT"}) | {
        "readings": random.sample(readings, len(readings)),
        "meters": {name: {"digits": 4, "factor": random.choice(["1", "2.5"])} for name in "AB"},
        "expected_kwh": {"HT": "2500", "NT": "1234.5"},
    }


def interval_case(seed):
    random = Random(seed)
    first = date.fromisoformat(random.choice(CLOCK_CHANGES_AND_TURNS)) - DAY * random.randrange(3)
    start = datetime.combine(first, time.min, UTC) - timedelta(minutes=15 * random.randint(8, 40))
    zone = timezone(timedelta(minutes=random.choice([0, -300, 345])))
    windows = [
        window("NT", "22:10", random.choice(["02:30", "02:20"]), weekdays=[1, 4, 6, 7]),
        window("NT", "02:45", "07:00", months=[1, 2, 3], since=str(first + DAY)),
        window("HT", "02:45", "21:15", until=str(first)),
    ]
    selector = {"schedule": "grid", "band": random.choice(["NT", "HT", "ST"])}
    return tariff(random, first, first + 2 * DAY, selector) | {
        "intervals": {
            "start": start.astimezone(zone).isoformat(),
            "kwh": [number(random, 1, 4) for _ in range(340)],
        },
        "schedules": {"grid": {"default": "ST", "windows": windows}},
    }


MAKERS = pytest.mark.parametrize("make", [register_case, interval_case])


@MAKERS
@pytest.mark.long
def test_the_bill_agrees_with_a_day_by_day_reference(make):
    for case in map(make, range(40)):
        bill = calculate(case)
        lines = [(line.name, False, Fraction(line.net)) for line in bill.lines if line.net]
        lines += [(line.name, True, Fraction(line.net)) for line in bill.included if line.net]
        assert (bill.kwh, sorted(lines), bill.gross) == reference.bill(case)


@MAKERS
def test_quantities_add_up_to_what_was_measured(make):
    for case in map(make, range(100)):
        bill = calculate(case)
        quantities = [line.quantity for line in bill.lines if line.name == "tiered"]
        assert sum(quantities) == bill.kwh
        assert min(quantities) >= 0


@pytest.mark.long
def test_the_dials_account_for_every_kwh():
    for case in map(register_case, range(100)):
        bill = calculate(case)
        assert sum(usage.kwh for usage in bill.usage) == bill.kwh
        for usage in bill.usage:
            turned = usage.closing.value - usage.opening.value
            assert (turned - usage.kwh / usage.factor) % 10_000 == 0


@MAKERS
@pytest.mark.long
def test_splitting_a_period_changes_the_total_by_rounding_only(make):
    for seed in range(100):
        case = parse(make(seed))
        # Tiers, the cap and a price per bill depend on the period by design.
        additive = [each for each in case.prices if each.name in ("all", "part", "monthly")]
        case = replace(case, prices=tuple(additive))
        cut = case.period.first + DAY * Random(seed).randrange(case.period.days)
        whole = bill_for(case)
        parts = [bill_for(replace(case, period=part)) for part in case.period.cut([cut])]
        assert sum(part.kwh for part in parts) == whole.kwh
        assert abs(sum(part.net for part in parts) - whole.net) <= Decimal("0.01") * len(additive)


def slots(value):
    """Every (container, key) in a JSON value, with only the start of long lists."""
    for key in list(value) if isinstance(value, dict) else range(min(len(value), 3)):
        yield value, key
        if isinstance(value[key], dict | list):
            yield from slots(value[key])


@pytest.mark.parametrize(
    "name",
    [
        "business-lowest-tier",
        "estimate-new-customer",
        "exchange-to-two-rates",
        "fees-and-credit",
        "heating-switching-times",
        "rollover-with-transformer",
    ],
)
@pytest.mark.long
def test_junk_in_any_place_gives_a_bill_or_a_refusal_and_wrong_types_a_refusal(name):
    case = json.loads((Path(__file__).parent / "cases" / f"{name}.json").read_bytes())
    junk = [None, "", "NaN", "-1", "0", "0001-01-01", "9999-12-31", "9" * 30, [], {}, [[]], True, 0]
    for container, key in list(slots(case)):
        original = container[key]
        for value in junk:
            container[key] = copy.deepcopy(value)
            try:
                bill = calculate(case)
            except Refusal as refusal:
                assert str(refusal)
            else:
                assert bill.gross == Fraction(bill.net) + Fraction(bill.vat)
        container[key] = 1.5
        with pytest.raises(Refusal, match=r"found 1\.5"):
            calculate(case)
        container[key] = original
