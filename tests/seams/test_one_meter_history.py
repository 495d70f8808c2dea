"""Bills on one meter join, whatever redoes one, and in whichever order they were issued."""

import random
from datetime import date, timedelta
from decimal import Decimal

import pytest

from portal.billing import correction, drafting, issuing, rebilling
from portal.billing.issuing import BillingContext
from portal.billing.models import Bill
from portal.daily import steps
from portal.demo import people, story
from portal.documents.models import Mail
from portal.journeys.meters import exchanges
from portal.metering.models import Meter, Reading
from portal.rules.messages import Message, Refusal
from portal.tariffs.models import ChargeRate
from tests import world
from tests.tenants import HANDOVER, JUNE, NINA, bill, kwh_billed, new_tariff, new_tenant
from tests.world import fresh, read

pytestmark = [pytest.mark.usefixtures("supplier"), pytest.mark.long]

JANUARY = date(2026, 1, 30)
AUGUST = date(2026, 8, 3)
MARCH = date(2026, 3, 1)


def estimated_then_read(old, new, closing):
    """The final bill is estimated, and the next contract's closes with a reading."""
    bill(old, JANUARY)
    read(new, JUNE, ET=closing)
    bill(new)


def correct(supply, reason="Tippfehler", today=AUGUST):
    return correction.correct(
        supply,
        since=supply.first_date,
        reason=Message("{text}", text=reason),
        occasion=BillingContext.on(today),
    )


def test_a_late_reading_at_a_change_of_tariff_corrects_both_bills_in_one_letter():
    old, new = new_tariff()
    estimated_then_read(old, new, 14_400)
    assert kwh_billed(old, new) == [2900, 1500]
    mails = Mail.objects.count()
    # 31 December weighs 99.6 / 31 against 508.7 until June: 8 of the 1,198 kWh that follow.
    read(old, date(2025, 12, 30), ET=13_202, today=AUGUST)
    assert kwh_billed(old, new) == [3210, 1190]  # 4,400 as measured, and not 3,210 + 1,500
    assert Mail.objects.count() == mails + 1
    assert world.faults() == []


def test_a_late_reading_at_a_handover_corrects_the_new_tenants_bill_too():
    old, new = new_tenant(kwh=1500)
    estimated_then_read(old, new, 12_900)
    read(old, date(2025, 12, 30), ET=11_239, today=AUGUST)  # and 10 of the 1,661 that follow
    assert kwh_billed(old, new) == [1249, 1651]  # 2,900 as measured, and not 1,249 + 1,400
    assert world.faults() == []


def test_a_correction_by_staff_reaches_the_next_tenant_but_its_reason_does_not():
    old, new = new_tenant()
    estimated_then_read(old, new, 13_500)
    correct(old, "Frau Mustermann war verreist")
    before, after = kwh_billed(old, new)
    assert before < 2900 and before + after == 3500
    assert "verreist" in world.last_mail(people.ERIKA.email).text
    theirs = world.last_mail(NINA.email).text
    assert "31.12.2025" in theirs and "Mustermann" not in theirs
    assert world.faults() == []


def test_a_correction_that_moves_no_state_leaves_the_next_tenant_and_their_estimate_alone():
    old, new = new_tenant()
    read(old, HANDOVER, ET=13_000)
    bill(old, JANUARY)
    theirs = bill(new)
    assert [each.supply for each in correct(old)] == [old]
    assert Bill.objects.unreversed_of(new).get() == theirs
    assert Reading.objects.get(date=JUNE, status="accepted").source == "estimated"


def test_correcting_the_next_tenant_keeps_the_state_that_the_last_one_was_billed_to():
    old, new = new_tenant()
    estimated_then_read(old, new, 14_000)
    correct(new)
    assert kwh_billed(old, new) == [2900, 1100]


def test_a_final_bill_that_comes_second_closes_where_the_next_has_opened():
    old, new = new_tenant(kwh=1500)
    first = bill(new)  # nothing is read, so it opens at 10,000 + the 1,500 that Erika expects
    final = bill(old)
    assert (first.is_estimated, final.is_estimated, final.kwh) == (True, True, 1500)
    assert first.case["readings"][0]["value"] == "11500"
    assert world.faults() == []


def test_a_reading_in_unbilled_days_moves_the_opening_state_of_the_next_bill():
    old, new = new_tenant()
    read(new, JUNE, ET=14_400)
    bill(new)  # it opens with a state between 10,000 and 14,400
    read(old, date(2025, 12, 30), ET=12_500, today=AUGUST)
    final = bill(old, AUGUST)
    assert 2500 < final.kwh < 2520 and not final.is_estimated  # one more day
    assert sum(kwh_billed(old, new)) == 4400
    assert world.faults() == []


def test_a_reading_after_a_vacancy_that_undercuts_the_estimate_corrects_the_final_bill():
    old, new = new_tenant(first_date=MARCH)
    bill(old, JANUARY)
    read(new, new.opening_date, ET=12_600)
    assert kwh_billed(old) < [2600]
    assert world.faults() == []


def test_a_late_reading_before_a_vacancy_moves_an_opening_state_that_was_calculated():
    old, new = new_tenant(first_date=MARCH)
    estimated_then_read(old, new, 14_000)
    read(old, HANDOVER, ET=13_900, today=AUGUST)
    before, after = kwh_billed(old, new)
    assert before == 3900 and 50 < after < 100  # four of the six months in which it counted 100
    assert world.faults() == []


def test_a_late_reading_before_a_vacancy_leaves_an_opening_state_that_was_read():
    old, new = new_tenant(first_date=MARCH)
    read(new, new.opening_date, ET=13_100)
    estimated_then_read(old, new, 14_000)
    theirs = Bill.objects.unreversed_of(new).get()
    read(old, HANDOVER, ET=13_050, today=AUGUST)
    assert (kwh_billed(old), Bill.objects.unreversed_of(new).get()) == ([3050], theirs)


def test_the_operator_confirming_a_reading_corrects_nothing():
    old, new = new_tenant()
    read(old, HANDOVER, ET=12_900, source="customer")
    estimated_then_read(old, new, 14_000)
    read(old, HANDOVER, ET=12_900, today=AUGUST)
    assert Bill.objects.count() == 2


def test_an_exchange_that_is_reported_late_corrects_both_tenants():
    old, new = new_tenant()
    bill(old)
    bill(new)
    exchanges.exchange(
        Meter.objects.get(),
        Meter(number="NEW1", kind="single_rate"),
        day=date(2025, 11, 30),
        last_values={"ET": Decimal(12_000)},
        first_values={"ET": Decimal(0)},
        today=AUGUST,
    )
    read(new, JUNE, ET=1400, today=AUGUST)
    assert sum(kwh_billed(old, new)) == 2000 + 1400
    assert world.faults() == []


def test_a_failed_test_corrects_both_tariffs_in_one_letter():
    old, new = new_tariff()
    read(old, HANDOVER, ET=13_150)
    estimated_then_read(old, new, 14_200)
    mails = Mail.objects.count()
    rebilling.after_failed_test(
        Meter.objects.get(),
        error_percent=Decimal(25),
        since=old.first_date,
        occasion=BillingContext.on(AUGUST),
    )
    assert kwh_billed(old, new) == [2520, 840]  # 3,150 and 1,050, over 1.25
    assert Mail.objects.count() == mails + 1
    assert world.faults() == []


def test_a_replaced_rate_that_redoes_an_estimate_takes_the_next_tenant_along():
    person = people.ERIKAS_HEAT_PUMP  # who pays grid charges on top
    old, new = new_tenant(kwh=4200, person=person)
    estimated_then_read(old, new, 15_000)
    rate = ChargeRate.objects.get(charge__code="grid-energy", valid_from__year=2025, net="5.53")
    rebilling.replace_rate(rate, net=Decimal("5.03"), now=story.at_nine(AUGUST))
    steps.corrections(AUGUST)
    before, after = kwh_billed(old, new)
    assert before < 4200 and before + after == 5000
    assert world.faults() == []


def test_annulled_bills_leave_no_estimate_but_the_one_that_the_last_tenant_was_billed_to():
    old, new = new_tenant()
    bill(old)
    bill(new)
    correction.annul(fresh(new), today=AUGUST)
    derived = Reading.objects.filter(source="estimated", status="accepted")
    assert [row.date for row in derived] == [HANDOVER]


def test_the_next_tenants_reading_corrects_no_bill_that_is_over_three_years_old():
    old, new = new_tenant()
    estimated_then_read(old, new, 14_000)
    later = date(2029, 3, 1)
    with pytest.raises(Refusal, match="three years"):
        read(new, date(2026, 3, 1), ET=12_800, today=later)  # below Erika's estimate
    assert kwh_billed(old, new) == [2900, 1100]


def test_a_final_bill_keeps_no_more_of_the_next_tenants_readings_than_it_needs():
    old, new = new_tenant()
    read(old, HANDOVER, ET=12_900)
    read(new, JUNE, ET=14_000)
    assert [row["value"] for row in bill(old).case["readings"]] == ["10000", "12900"]


def test_two_bills_that_were_drafted_at_once_cannot_file_different_states():
    old, new = new_tenant(kwh=1500)
    context = BillingContext.on(AUGUST)
    late = drafting.draft(new, new.open_period, catalog=context.catalog)
    read(old, date(2025, 12, 1), ET=11_200, today=AUGUST)
    bill(old, AUGUST)
    with pytest.raises(Refusal, match="changed while"):
        issuing.issue(late, context)


@pytest.mark.parametrize("seed", range(6))
def test_bills_join_after_readings_bills_and_corrections_in_any_order(seed):
    dice = random.Random(seed)
    vacancy = dice.random() < 0.4
    old, new = new_tenant(kwh=2000, first_date=MARCH if vacancy else date(2026, 1, 1))
    daily = dice.choice([3, 6, 11])

    def reading(supply, day):
        return lambda: read(
            supply, day, ET=10_000 + daily * (day - old.opening_date).days, today=AUGUST
        )

    def some_day(supply):
        return supply.first_date + timedelta(days=dice.randrange(1, 120))

    def redo(supply):
        return lambda: Bill.objects.unreversed_of(supply) and correct(supply)

    events = [
        *(lambda supply=supply: bill(supply, AUGUST) for supply in (old, new)),
        *(reading(supply, some_day(supply)) for supply in (old, new)),
        *(reading(supply, supply.last_date) for supply in (old, new)),
        reading(new, new.opening_date),
        redo(old),
        redo(new),
    ]
    dice.shuffle(events)
    for event in events:
        event()
        assert world.faults() == []
    assert kwh_billed(old, new) == [daily * 365, daily * new.days.days]
