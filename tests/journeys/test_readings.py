from dataclasses import replace
from datetime import date
from decimal import Decimal

import pytest

from portal.contracts.models import ReadingRequest, Supply
from portal.daily import steps
from portal.demo import people, story
from portal.documents.models import Letter, Mail
from portal.journeys.meters import reading_requests, readings
from portal.journeys.supplies import closing
from portal.metering.models import Meter, Reading
from portal.rules.messages import Refusal
from portal.rules.periods import Period
from tests import world
from tests.world import bill_on, fresh, read, supply_since, work

pytestmark = pytest.mark.usefixtures("supplier")

DAY = date(2025, 1, 20)


def report(supply, day=DAY, insists=False, **values):
    reading = Reading(date=day, source=Reading.Source.CUSTOMER)
    values = {role: Decimal(value) for role, value in values.items()}
    return readings.report(fresh(supply), reading, values, today=DAY, insists=insists)


def subjects_between(first, last, step):
    before = Mail.objects.latest("pk").pk
    sent = []
    for day in Period(first, last):
        step(day)
        for mail in Mail.objects.filter(pk__gt=before).order_by("pk"):
            sent.append((day, mail.subject))
            before = mail.pk
    return sent


def test_a_plausible_reading_is_accepted_once_even_if_sent_twice():
    supply = supply_since()
    assert report(supply, ET=10_190) == report(supply, ET=10_190)
    assert Reading.objects.get(date=DAY).status == "accepted"


@pytest.mark.long
def test_a_reading_before_a_known_rollover_is_accepted():
    supply = supply_since(ET=99_850)
    Meter.objects.update(digits=5)
    world.read(supply, DAY, ET=40)
    assert report(supply, date(2025, 1, 10), ET=99_950).status == "accepted"


def test_a_meter_that_failed_its_test_is_judged_by_its_corrected_count():
    supply = supply_since()
    Meter.objects.update(correction=Decimal("0.2"))  # so 950 on the dial are the usual 190 kWh
    assert report(supply, ET=10_950).status == "accepted"


@pytest.mark.long
def test_a_rollover_is_accepted():
    supply = supply_since(ET=99_950)
    Meter.objects.update(digits=5)
    assert report(supply, ET=120).status == "accepted"


@pytest.mark.long
def test_an_odd_value_is_queried_and_goes_to_staff_if_the_customer_insists():
    supply = supply_since(ET=45_000)
    with pytest.raises(readings.Doubtful):
        report(supply, ET=44_900)
    assert not Reading.objects.filter(date=DAY).exists()
    reading = report(supply, ET=44_900, insists=True)
    assert (reading.status, [item.subject for item in work("reading")]) == ("queried", [reading])
    readings.reject(reading, reason="Unlesbar", by=None)
    mail = world.last_mail(people.ERIKA.email).text
    for words in ("Unlesbar", reading.meter.number, f"/{supply.pk}/melden/", "am Telefon"):
        assert words in mail


def test_an_operators_rejected_reading_is_not_called_the_customers():
    reading = report(supply_since(ET=45_000), ET=44_900, insists=True)
    reading.source = Reading.Source.OPERATOR
    readings.reject(reading, reason="Unlesbar", by=None)
    assert "einen Stand vom 20.01.2025 erhalten" in world.last_mail(people.ERIKA.email).text


@pytest.mark.parametrize(
    ("day", "cause"), [(date(2025, 1, 21), "still to come"), (date(2024, 6, 1), "began only")]
)
def test_a_day_outside_the_supply_is_refused(day, cause):
    with pytest.raises(Refusal, match=cause):
        report(supply_since(), day, ET=10_100)


def test_the_first_reading_on_the_day_of_moving_in_opens_the_supply():
    supply = story.join(people.ERIKA, date(2025, 1, 1), date(2024, 12, 2))
    assert len(work("opening_reading")) == 1
    assert report(supply, date(2025, 1, 1), ET=500).date == date(2024, 12, 31)
    assert report(supply, date(2025, 1, 1), ET=500) == Reading.objects.get()
    assert not work("opening_reading")


@pytest.mark.long
def test_a_customer_is_asked_then_reminded_once_and_then_estimated():
    supply = supply_since()
    world.pay_all_due(supply, date(2025, 12, 31))

    def step(day):
        steps.readings(day)
        story.run_billing(day)

    sent = subjects_between(date(2025, 12, 20), date(2026, 2, 5), step)
    assert [day for day, _ in sent] == [date(2025, 12, 29), date(2026, 1, 8), date(2026, 1, 27)]
    assert sent[1][1].startswith("Erinnerung")
    assert supply.bills.get().is_estimated
    assert reading_requests.request_for(ReadingRequest.objects.get().token) is None


def test_an_answer_ends_the_waiting_and_the_reminding():
    supply = supply_since()
    steps.readings(date(2025, 12, 29))
    read(supply, date(2025, 12, 30), ET=12_900)
    assert subjects_between(date(2026, 1, 8), date(2026, 1, 9), steps.readings) == []
    assert bill_on(date(2026, 1, 1), supply).kwh == 2909  # and one December day


def test_a_paper_customer_is_asked_earlier_and_by_letter():
    supply_since(person=people.OTTO)
    letters = Letter.objects.count()
    steps.readings(date(2025, 12, 23))
    assert Letter.objects.count() == letters + 1


def test_a_household_that_objected_is_not_asked_and_staff_have_the_meter_read():
    supply_since()
    Supply.objects.update(is_read_by_us=True)
    assert subjects_between(date(2025, 12, 23), date(2026, 1, 15), steps.readings) == []
    assert len(work("meter_to_read")) == 1


@pytest.mark.parametrize(("quarterly", "months"), [(False, [7]), (True, [4, 7, 10])])
@pytest.mark.long
def test_billing_information_goes_out_on_its_schedule(quarterly, months):
    supply_since()
    Supply.objects.update(wants_quarterly_information=quarterly)
    sent = subjects_between(date(2025, 1, 1), date(2025, 12, 31), steps.billing_information)
    assert [day for day, _ in sent] == [date(2025, month, 1) for month in months]


@pytest.mark.long
def test_a_tenant_is_never_shown_the_reading_of_the_one_before_a_vacancy():
    before = supply_since(date(2024, 1, 1))
    closing.end_contract(before.contract, date(2024, 12, 15), today=date(2024, 11, 1))
    read(before, date(2024, 12, 15), ET=12_800)
    after = story.join(
        replace(people.JANE, serial=people.ERIKA.serial), date(2025, 1, 1), date(2024, 12, 2)
    )
    assert readings.last_reading(after, DAY) is None


def test_a_reading_for_the_wrong_registers_is_refused():
    with pytest.raises(Refusal, match="each of its registers: ET"):
        report(supply_since(), XY=10_100)
