"""Two customers report for one meter. Neither overrules the other, or learns what they claimed."""

from datetime import date
from decimal import Decimal

import pytest
from django.urls import reverse

from portal.contracts.models import Order, ReadingRequest
from portal.demo import people, story
from portal.documents.models import Mail
from portal.journeys.meters import readings
from portal.journeys.ordering import deciding
from portal.metering.models import Reading
from portal.metering.readings import values_of
from portal.privacy import personal_data
from tests import world
from tests.tenants import HANDOVER, JUNE, NINA, bill, kwh_billed, moved_out, new_tariff, new_tenant
from tests.web.visitor import Visitor
from tests.world import fresh, read, work

pytestmark = [pytest.mark.usefixtures("supplier"), pytest.mark.long]

FIRST_DAY = date(2026, 1, 1)


def report(supply, day, value, source="customer"):
    """Without insisting."""
    reading = Reading(date=day, source=source)
    return readings.report(fresh(supply), reading, {"ET": Decimal(value)}, today=JUNE)


def counted(day=HANDOVER):
    return values_of(Reading.objects.get(date=day, status="accepted"))["ET"]


def queried():
    return [item.subject for item in work("reading")]


@pytest.mark.parametrize("order", [(0, 1), (1, 0)], ids=["leaver first", "newcomer first"])
def test_the_second_of_two_different_readings_goes_to_staff_and_replaces_nothing(order):
    supplies = new_tenant()
    first, second = (supplies[index] for index in order)
    report(first, HANDOVER, 12_900)
    reading = report(second, HANDOVER, 12_950)
    assert (reading.status, queried(), counted()) == ("queried", [reading], 12_900)


@pytest.mark.parametrize(
    ("value", "status"), [(12_899, "queried"), (12_960, "queried"), (12_908, "accepted")]
)
def test_a_reading_of_the_first_day_contradicts_unless_a_day_explains_it(value, status):
    old, new = new_tenant()  # 2,900 kWh a year are about 9 on a winter's day
    report(old, HANDOVER, 12_900)
    assert (report(new, FIRST_DAY, value).status, counted()) == (status, 12_900)


def test_a_customer_can_replace_their_own_reading_until_the_other_has_confirmed_it():
    old, new = new_tenant()
    report(old, HANDOVER, 12_800)
    assert report(old, HANDOVER, 12_900) == report(new, FIRST_DAY, 12_900)
    assert (queried(), counted()) == ([], 12_900)
    assert report(old, HANDOVER, 12_800).status == "queried"


def test_at_a_change_of_tariff_there_is_no_other_party():
    old, new = new_tariff()
    report(old, HANDOVER, 12_800)
    assert (report(new, HANDOVER, 12_900).status, counted()) == ("accepted", 12_900)


def test_a_reading_is_checked_against_those_of_the_same_customers_other_tariff():
    old, new = new_tariff()
    with pytest.raises(readings.Doubtful, match="less than the last"):
        report(new, date(2026, 1, 20), 9000)
    report(new, date(2026, 1, 20), 12_900)
    with pytest.raises(readings.Doubtful, match="later than this one, but lower"):
        report(old, HANDOVER, 13_000)


def test_a_reading_above_the_next_tenants_goes_to_staff_without_a_question():
    old, new = new_tenant(first_date=date(2026, 3, 1))
    report(new, new.opening_date, 12_900)
    assert report(old, HANDOVER, 13_000) in queried()
    with pytest.raises(readings.Doubtful, match="2026-02-28"):
        report(old, HANDOVER, 13_000, source="operator")


@pytest.mark.parametrize("value", [9000, 129_000])
def test_an_opening_reading_that_does_not_fit_the_last_tenants_goes_to_staff(value):
    _old, new = new_tenant()
    assert report(new, FIRST_DAY, value) in queried()


def test_a_first_reading_far_below_a_later_one_is_doubted():
    supply = story.join(people.ERIKA, FIRST_DAY, date(2025, 12, 2))
    report(supply, date(2026, 2, 1), 12_900)
    with pytest.raises(readings.Doubtful, match="much higher"):
        report(supply, FIRST_DAY, 1260)


@pytest.mark.parametrize(("value", "status"), [(12_000, "queried"), (12_600, "accepted")])
def test_an_orders_reading_is_checked_against_the_tenant_who_is_still_there(value, status):
    day = date(2025, 12, 2)
    report(moved_out(), date(2025, 11, 30), 12_580)
    order = story.order(NINA, day, start_date=FIRST_DAY)
    Order.objects.filter(pk=order.pk).update(reading_date=day, reading=value)
    deciding.confirm(order, by=None, now=story.at_nine(day))
    assert Reading.objects.get(date=day).status == status


def test_the_customer_whose_reading_is_rejected_is_the_one_who_is_told():
    old, new = new_tenant()
    report(old, HANDOVER, 12_900)
    readings.reject(report(new, HANDOVER, 12_950), reason="Laut Protokoll", by=None)
    assert Mail.objects.latest("pk").to == NINA.email


@pytest.mark.long
def test_accepting_the_disputing_reading_corrects_both_bills():
    old, new = new_tenant()
    report(old, HANDOVER, 12_900)
    read(new, JUNE, ET=14_300)
    bill(old), bill(new)
    readings.accept(report(new, HANDOVER, 13_000), by=None, today=date(2026, 8, 3))
    assert (kwh_billed(old, new), world.faults()) == ([3000, 1300], [])


@pytest.mark.long
def test_what_one_party_claims_by_link_is_on_none_of_the_others_pages_or_in_their_data():
    old, new = new_tenant()
    report(new, HANDOVER, 12_900)
    ReadingRequest.objects.create(supply=old, for_date=HANDOVER, token="abc", asked_date=HANDOVER)
    page = Visitor().open(reverse("reading_link", args=["abc"])).press("senden", ET="12777")
    assert "12.900" not in page.text
    (claim,) = queried()
    for supply, is_shown in ((old, True), (new, False)):
        visitor = Visitor(supply.contract.customer.user)
        assert ("12.777" in visitor.open(reverse("readings", args=[supply.pk])).text) == is_shown
        assert (claim in personal_data.readings_of(supply)) == is_shown
    assert "12.777" not in visitor.open(reverse("overview")).text
