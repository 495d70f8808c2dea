from decimal import Decimal

import pytest

from portal.formats.recognise import read
from portal.formats.results import Gap, Price
from portal.rules.quarters import QUARTER_HOUR
from tests.formats.files import lines, refusal, utc
from tests.formats.samples import AUTUMN, GERMAN


@pytest.mark.parametrize("form", AUTUMN)
def test_hourly_prices_run_through_the_repeated_hour(form):
    assert read(AUTUMN[form]).prices == (
        Price(utc("2026-10-24 23:00"), utc("2026-10-25 00:00"), Decimal("-0.01")),
        Price(utc("2026-10-25 00:00"), utc("2026-10-25 01:00"), Decimal("1200.50")),
        Price(utc("2026-10-25 01:00"), utc("2026-10-25 02:00"), Decimal(0)),
    )


def test_an_hourly_price_holds_for_four_quarter_hours():
    starts = [utc("2026-10-24 23:00") + n * QUARTER_HOUR for n in range(12)]
    prices = [Decimal(price) for price in ("-0.01", "1200.5", "0") for _ in range(4)]
    assert list(read(AUTUMN["German"]).by_quarter_hour()) == list(zip(starts, prices, strict=True))


def test_a_missing_price_is_a_gap_and_does_not_lengthen_its_neighbour():
    rows = [f"Dec 1, 2026 12:{m} AM;;9;{p}" for m, p in [("00", 5), ("15", "-"), ("30", 7)]]
    result = read(lines(GERMAN, *rows))
    assert [price.eur_per_mwh for price in result.prices] == [5, 7]
    assert result.gaps == [Gap(utc("2026-11-30 23:15"), utc("2026-11-30 23:30"))]


@pytest.mark.parametrize(
    ("rows", "cause"),
    [
        ([GERMAN, "01.12.2026 00:00;;9;-"], "no prices for Germany/Luxembourg"),
        ([GERMAN, "01.12.2026;;9;1", "02.12.2026;;9;1"], "1440 minutes apart"),
        ([GERMAN, "1.12.26 0:00;;9;1", "1.12.26 0:00;;9;2", "1.12.26 1:00;;9;2"], "two values"),
        (["Datum von;Datum bis;Belgien [€/MWh]", "01.12.2026 00:00;;9"], "Deutschland/Luxemburg"),
    ],
)
def test_a_faulty_export_is_refused_with_its_cause(rows, cause):
    assert cause in refusal(lines(*rows))
