from datetime import date

import pytest
from django.core.files.base import ContentFile

from portal.billing.models import Bill
from portal.metering.models import Reading
from portal.metering.readings import values_of
from portal.staff.frame.cells import url_of
from tests import world
from tests.staff.desk import confirm, do, errors, preview, words


@pytest.fixture
def queried(supply):
    return world.read(supply, date(2025, 12, 31), source=Reading.Source.CUSTOMER, ET=30_000)


@pytest.mark.long
def test_a_doubt_is_shown_before_a_reading_is_saved(service, supply):
    page = preview(service, supply, "enter_reading", date="2025-12-31", state_ET="9500")
    assert "less than the last reading" in words(page)
    assert Reading.objects.count() == 1
    confirm(service, page, state_ET="9500")
    assert (values_of(Reading.objects.last()), Reading.objects.last().status) == (
        {"ET": 9500},
        "accepted",
    )


@pytest.mark.long
def test_what_is_no_reading_is_refused_beside_its_field(service, supply):
    page = preview(service, supply, "enter_reading", state_ET="viel")
    assert "cannot read this" in errors(page)[0] and 'value="viel"' in page.text


@pytest.mark.long
def test_a_reading_that_corrects_a_bill_says_so_first(service, supply):
    world.billed_year(supply)
    page = preview(service, supply, "enter_reading", date="2025-12-31", state_ET="12.800")
    assert "This reading corrects bills" in words(page)
    assert Bill.objects.count() == 1
    confirm(service, page)
    assert Bill.objects.get(reversed_date=None).kwh == 2800


@pytest.mark.long
def test_a_queried_reading_is_accepted_beside_its_photo_and_neighbours(service, queried):
    queried.photo.save("meter.jpg", ContentFile(b"photo"))
    page, photo = preview(service, queried, "accept"), url_of(queried, "photo", queried.pk)
    assert "30,000 20,000 54.8" in words(page)  # in 365 days
    assert photo in page.text and service.get(photo).getvalue() == b"photo"
    confirm(service, page)
    assert Reading.objects.get(pk=queried.pk).status == "accepted"


def test_a_queried_reading_is_rejected(service, queried):
    do(service, queried, "reject", reason="Unscharf")
    assert Reading.objects.get(pk=queried.pk).status == "rejected"


@pytest.mark.long
def test_a_meter_is_exchanged(service, supply):
    old = supply.point.meters.get()
    facts = {"day": "2025-06-30", "last_ET": "11400", "number": "neu 123", "kind": "two_rate"}
    assert 'name="seal"' not in preview(service, old, "exchange", **facts, first_HT="5").text
    do(service, old, "exchange", **facts, first_HT="5", first_NT="0")
    new = supply.point.meters.get(removed_date=None)
    assert (new.number, values_of(new.readings.get())) == ("NEU123", {"HT": 5, "NT": 0})
    assert values_of(old.readings.last()) == {"ET": 11_400}
