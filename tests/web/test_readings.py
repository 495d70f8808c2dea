from datetime import date
from decimal import Decimal

import pytest
from django.core.files.uploadedfile import SimpleUploadedFile
from PIL import Image

from portal.contracts.models import Supply
from portal.demo import people
from portal.metering import readings
from portal.metering.models import Reading
from tests.pictures import photo_file
from tests.web.visitor import Visitor
from tests.world import TODAY, read, supply_since

SEND = "Zählerstand senden"


@pytest.fixture
def form(erika, supply):
    """The meter was last seen at 12,000, on 1 November."""
    read(supply, date(2026, 11, 1), ET=12_000)
    return erika.open("/uebersicht/").follow("Zählerstand melden")


def latest():
    reading = Reading.objects.latest("pk")
    return reading.date, readings.values_of(reading), reading.status


@pytest.mark.parametrize(
    ("typed", "value"),
    [("12.345", "12345"), ("12345,6", "12345.6"), ("012345", "12345"), ("12 345", "12345")],
)
def test_a_reading_takes_two_taps_and_the_digits(form, typed, value):
    assert "gespeichert" in form.press(SEND, ET=typed).text
    assert latest() == (TODAY, {"ET": Decimal(value)}, "accepted")


def test_a_slipped_decimal_is_queried_and_the_photo_survives(form):
    form.press(SEND, ET="123456", photo=photo_file())
    assert "Ihr Foto haben wir" in form.text
    assert latest()[0] != TODAY
    form.press("Ja, ich meinte: 12.345,6")
    assert latest() == (TODAY, {"ET": Decimal("12345.6")}, "accepted")
    with Image.open(Reading.objects.latest("pk").photo) as stored:
        assert (stored.format, stored.size) == ("JPEG", (40, 30))


def test_an_odd_reading_goes_to_staff_if_the_customer_insists(form):
    form.press(SEND, ET="120").press("Meine Eingabe stimmt: 120")
    assert "Wir prüfen Ihren Zählerstand" in form.text
    assert latest() == (TODAY, {"ET": 120}, "queried")


def test_another_odd_number_is_queried_again(form):
    assert "noch einmal nach" in form.press(SEND, ET="11900").press(SEND, ET="11800").text


@pytest.mark.long
def test_swapped_registers_can_be_put_right_with_one_tap(supplier):
    supply = supply_since(date(2026, 12, 1), people.OTTO, HT=5000, NT=20_000)
    otto = Visitor(supply.contract.customer.user).open(f"/zaehler/{supply.pk}/melden/")
    otto.press(SEND, HT="20600", NT="5250").press("Ja, ich meinte")
    assert latest() == (TODAY, {"HT": 5250, "NT": 20_600}, "accepted")


@pytest.mark.parametrize(
    ("field", "typed"),
    [("ET", ""), ("ET", "zwölf"), ("day", "2027-01-05"), ("day", "2020-01-01"), ("day", "bald")],
)
def test_bad_input_is_named_beside_its_field_and_the_photo_is_kept(form, field, typed):
    form.press(SEND, **{"ET": "12345", field: typed}, photo=photo_file())
    assert form.problem(field)
    assert (form.value(field) or "") == typed
    form.press(SEND, ET="12345", day=str(TODAY))
    assert Reading.objects.get(date=TODAY).photo


def test_a_file_that_is_no_photo_is_refused(form):
    form.press(SEND, ET="12345", photo=SimpleUploadedFile("a.jpg", b"plain text"))
    assert "JPEG" in form.problem("photo")
    assert form.value("ET") == "12345"


def test_the_chart_shows_the_mean_of_a_day(erika, supply):
    read(supply, date(2025, 4, 10), ET=10_850)  # 100 days
    assert "bis 10.04.2025 (850 kWh) 8,5 kWh/Tag" in erika.open("/zaehler/").text


def test_the_chart_allows_for_the_factor_and_for_a_failed_meter_test(erika, supply):
    read(supply, date(2025, 4, 10), ET=10_850)
    supply.point.meters.update(factor=2, correction=Decimal("0.8"))  # 850 × 2 × 0.8 in 100 days
    assert "(1.360 kWh) 13,6 kWh/Tag" in erika.open("/zaehler/").text


def test_no_page_shows_an_earlier_or_a_later_tenants_readings(erika, supply):
    Supply.objects.update(last_date=date(2025, 6, 30))
    for day, value in ((date(2024, 12, 15), 9876), (date(2025, 7, 15), 11_987)):
        reading = Reading(meter=supply.point.meters.get(), date=day, source="customer")
        readings.store(reading, {"ET": Decimal(value)})
    for url in ("/uebersicht/", f"/zaehler/{supply.pk}/", f"/zaehler/{supply.pk}/melden/"):
        text = erika.open(url).text
        assert "10.000" in text
        assert "9.876" not in text
        assert "11.987" not in text
