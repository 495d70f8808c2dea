import pytest

from portal.rules.bill import calculate, load
from portal.rules.messages import Refusal
from tests.rules.bill.build import case, price, reading, rows, window

OPENING = reading("2025-12-31", 0)
RETIRED = reading("2026-06-30", 9, register_is="retired")
FIVE_DIGITS = {"A": {"digits": 5}}


def read(*readings, **keys):
    return case(readings=list(readings), **keys)


def new(day, meter="B"):
    return [reading(day, 0, meter, name, register_is="new") for name in ("HT", "NT")]


def measured(kwh, *prices, start="2026-01-01T00:00+01:00", **keys):
    return case(*prices, last="2026-01-01", intervals={"start": start, "kwh": kwh}, **keys)


REFUSED = [
    ([], "case: expected a JSON object"),
    ({}, "period is missing"),
    (case(last="2025-12-31"), "ends on 2025-12-31, before it starts"),
    (case(last="2026-02-30"), "period.last: expected a date"),
    (case(price("1,5")), "prices[0].rates[0].net: expected a decimal number"),
    (case(price("Infinity")), "prices[0].rates[0].net: expected a decimal number"),
    (case(price("1", "EUR/week")), "prices[0].unit: expected one of"),
    (case(price("1", band="NT")), "'schedule' and 'band' go together"),
    (case(price("1", "EUR/year", follows_spot=True)), "only a price in ct/kWh"),
    (case(price("1", follows_spot=True)), "Preis needs quarter hours"),
    (case(price("1", register="NT")), "register NT has no readings"),
    (case(price(rows("net", {"2026-01-02": "0"}))), "Preis: no rate on 2026-01-01"),
    (case(price(rows("net", {"2026-01-01": "1"}) * 2)), "another row also starts"),
    (case(price([{"from": "2026-01-01", "until": "2025-01-01", "net": "1"}])), "ends before"),
    (case(price(rows("tiers", {"2026-01-01": [{"from_kwh": "3651", "net": "1"}]}))), "no tier"),
    (case(vat=[{"from": "2026-01-01", "until": "2026-06-30", "percent": "19"}]), "on 2026-07-01"),
    (case(weights=["1"] * 11), "12 monthly weights"),
    (case(weights=["0"] * 12), "12 monthly weights"),
    (case(meters={"A": {"factor": "0"}}), "meters.A.factor: expected more than zero"),
    (read(), "either 'readings' or 'intervals'"),
    (read(OPENING), "nothing to estimate from"),
    (read(OPENING, reading("2025-12-31", 1)), "two different readings"),
    (read(reading("2025-12-31", 100_000), meters=FIVE_DIGITS), "fits the meter's digits"),
    (read(reading("2025-12-31", 99_950), reading("2026-12-31", 120)), "falls"),
    (read(reading("2025-12-31", 50_000), reading("2026-12-31", 0), meters=FIVE_DIGITS), "falls"),
    (read(OPENING, RETIRED, reading("2026-12-31", 10)), "only the last 'retired'"),
    (read(OPENING, reading("2026-06-30", 9), reading("2026-07-01", 0, "B")), "Gap or overlap"),
    (read(OPENING, reading("2026-06-30", 9), reading("2026-06-29", 0, "B")), "Gap or overlap"),
    (read(OPENING, RETIRED, *new("2026-07-01")), "Gap or overlap"),
    (read(OPENING, RETIRED, *new("2026-07-01", "A")), "Gap or overlap"),
    (read(OPENING, RETIRED, *new("2026-06-29")), "Gap or overlap"),
    (read(*new("2026-01-01")), "no opening reading on or before 2025-12-31"),
    (read(OPENING, reading("2026-01-01", 0, register="NT")), "NT: no opening reading"),
    (measured(["1"] * 96, readings=[OPENING]), "and not both"),
    (measured(["1"] * 96, start="2026-01-01T00:00Z"), "2026-01-01T00:00+01:00 is missing"),
    (measured(["1"] * 96, start="2026-01-01T00:00"), "with its offset"),
    (measured(["1"] * 99, start="2025-12-31T23:50+01:00"), "15-minute interval"),
    (measured(["1", "1;1"]), "intervals.kwh[1]: expected a decimal number"),
    (measured(["1", None]), "intervals.kwh[1]: expected a decimal number"),
    (measured(["1", "-1"]), "intervals.kwh[1]: expected zero or more"),
    (measured(["1"] * 96, price("1", schedule="x", band="NT")), "there is no schedule x"),
    (case(schedules={"x": {"windows": [window("NT", "06:00", "06:00")]}}), "at the same time"),
    (case(schedules={"x": {"windows": [window("NT", "06:00", "24:15")]}}), "x.windows[0].to"),
]


@pytest.mark.parametrize(("faulty", "cause"), REFUSED, ids=[cause for _, cause in REFUSED])
def test_a_faulty_case_is_refused_with_its_cause(faulty, cause):
    with pytest.raises(Refusal) as refusal:
        calculate(faulty)
    assert cause in str(refusal.value)


@pytest.mark.parametrize(
    ("data", "cause"),
    [
        (b'{\n"a": }', "line 2, column 6"),
        ('{"a": "Zähler"}'.encode("cp1252"), "UTF-8"),
        (b'{"a": 1, "a": 2}', "key a appears twice"),
        (b"[" * 100_000, "too deeply"),
    ],
    ids=["syntax", "encoding", "repeated key", "depth"],
)
def test_an_unreadable_file_is_refused_with_its_cause(data, cause):
    with pytest.raises(Refusal, match=cause):
        load(data)
