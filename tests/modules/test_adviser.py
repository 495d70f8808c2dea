from datetime import date
from decimal import Decimal as D

import pytest
from django.core.files.uploadedfile import SimpleUploadedFile

from portal.demo import people, tariffs
from portal.journeys.modules import daily
from portal.rules.periods import Period
from portal.tariffs.advice import loads
from portal.tariffs.advice.comparison import Comparison
from portal.tariffs.catalog import Catalog
from portal.tariffs.models import ModuleSheet, Tariff
from portal.tariffs.sites import Site, Stretch
from portal.web.adviser import uploads
from tests import world
from tests.modules.smart import LEVIES, deliver, gross, per_kwh, smart_supply, starts
from tests.web.visitor import Visitor

YEAR = Period.year_from(date(2026, 1, 1))
ASKED = {"postcode": "00100", "device_kwh": "4000"}
COMPARE = "Module vergleichen"


@pytest.fixture
def visitor(supplier):
    return Visitor().open("/modulberater/")


def compared(arrangement, kind, household_kwh, device_kwh):
    tariff = Tariff.objects.get(slug=tariffs.DEVICES)
    area = tariff.grid_areas.get(postcodes__code="00100")
    site = Site.typical(grid_area_id=area.pk, meter_kind="modern", arrangement=arrangement)
    stretch = Stretch(period=YEAR, sheet=tariff.sheets.get(), terms=tariff.terms.get(), site=site)
    load = loads.assumed(YEAR, kind=kind, household_kwh=household_kwh, device_kwh=device_kwh)
    return Comparison([stretch], load, Catalog(), is_heat_pump=kind == "heat_pump")


def upload(first, last, kwh="0,25"):
    rows = (f"{at.isoformat()};{kwh}" for at in starts(first, last))
    return SimpleUploadedFile("q.csv", "\n".join(["Beginn;Verbrauch [kWh]", *rows]).encode())


def test_each_module_is_priced_with_the_meters_that_it_needs(supplier):
    def plain(kwh):
        return per_kwh(kwh, "13.50", "5.53", "1.59", *LEVIES) + D("142.01")  # 60 + 61 + 21.01

    costs = compared("joint", "heat_pump", 3000, 4000).costs
    second = per_kwh(4000, "13.50", "2.21", "0.11", "1.559", "2.05") + D("81.01")
    assert costs["none"] == gross(plain(7000))
    assert costs["1"] == gross(plain(7000) - D("108.70"))
    assert costs["2"] == gross(plain(3000)) + gross(second)


def test_module_3_and_shifting_follow_the_windows(supplier):
    comparison = compared("separate", "battery", 0, 12_000)
    # Nine months have windows: 9,000 kWh, of which 6/24 are high and 9/24 low.
    bands = 2250 * D("0.0331") - 3375 * D("0.0532")
    assert abs(
        comparison.costs["1+3"] - comparison.costs["1"] - (bands + D("21.01")) * D("1.19")
    ) < D("0.05")
    saving = (2250 * D("0.0863") + 3375 * D("0.0532")) * D("1.19")
    assert abs(comparison.costs["1+3"] - comparison.cost_if_shifted(100) - saving) < D("0.05")


@pytest.mark.parametrize(("kwh", "cheapest", "other"), [(800, "1", "2"), (5000, "2", "1")])
@pytest.mark.long
def test_it_names_the_consumption_at_which_the_cheapest_flips(supplier, kwh, cheapest, other):
    comparison = compared("separate", "wallbox", 0, kwh)
    (flip,) = comparison.flips()
    # (108.70 − 61.00) / 3.32 ct = 1,437 kWh
    assert (comparison.cheapest, flip.kwh, flip.module) == (cheapest, 1450, other)


@pytest.mark.long
def test_a_module_without_figures_says_so_and_the_others_are_still_compared(visitor):
    ModuleSheet.objects.all().delete()
    text = visitor.press(COMPARE, **ASKED).text
    assert "Zeitfenster" in text and "nicht berechnen" in text and text.count("€ im Jahr") >= 3


@pytest.mark.long
def test_a_visitor_gets_the_windows_and_is_told_which_shapes_were_used(visitor):
    text = visitor.press(COMPARE, **ASKED).text
    assert "10:00–14:00, 18:00–20:00" in text and "H25" in text and "rund um die Uhr" in text


@pytest.mark.long
def test_an_upload_is_read_once_and_still_counts_when_the_figures_change(visitor, monkeypatch):
    file = upload(date(2025, 3, 15), date(2025, 4, 13))
    assert "30 Tagen aus Ihrer Datei" in visitor.press(COMPARE, **ASKED, file=file).text
    monkeypatch.delattr(uploads, "read")
    assert "30 Tagen aus Ihrer Datei" in visitor.press(COMPARE, shift="100").text
    assert "noch einmal" in visitor.press(COMPARE, packed="forged").problem("file")


@pytest.mark.parametrize(
    ("file", "cause"),
    [
        (lambda: upload(date(2025, 1, 1), date(2025, 1, 3)), "14 ganze Tage"),
        (lambda: upload(date(2025, 1, 1), date(2025, 1, 20), "0"), "null"),
        (lambda: SimpleUploadedFile("q.csv", b"x" * 4_000_001), "4 MB"),
        (lambda: SimpleUploadedFile("q.zip", b"PK\x03\x04"), "CSV"),
    ],
)
def test_an_unusable_file_is_refused_with_its_cause(visitor, file, cause):
    assert cause in visitor.press(COMPARE, **ASKED, file=file()).problem("file")
    assert visitor.value("device_kwh") == "4000"


@pytest.mark.long
def test_a_customer_is_advised_on_their_own_quarter_hours(supplier):
    supply = smart_supply(module="1")
    deliver(supply, date(2026, 11, 1), date(2026, 11, 30))
    text = Visitor(supply.contract.customer.user).open(f"/modulberater/{supply.pk}/").text
    assert "von 30 Tagen" in text and "Module 1 und 3 beantragen" in text
    assert "Modul 2 beantragen" not in text


@pytest.mark.parametrize(("kwh", "is_told"), [(4200, True), (1500, False)])
@pytest.mark.long
def test_the_overview_says_if_another_module_would_have_been_cheaper(supplier, kwh, is_told):
    supply = world.supply_since(date(2025, 12, 1), people.ERIKAS_HEAT_PUMP)
    world.read(supply, date(2025, 12, 19), ET=10_000)
    world.read(supply, date(2026, 12, 19), ET=10_000 + kwh)
    daily.modules(world.TODAY)
    text = Visitor(supply.contract.customer.user).open("/uebersicht/").text
    # (4,200 × 3.32 ct + 61.00 − 108.70) × 1.19
    assert ("etwa 109 € weniger" in text, "Modul 2" in text) == (is_told, is_told)
