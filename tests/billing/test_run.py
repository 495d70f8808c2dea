"""The household tariff: 120.00 a year, and 26.45 ct plus 2.05 ct of tax a kWh."""

from dataclasses import replace
from datetime import date
from decimal import Decimal

import pytest
from django.db import IntegrityError, transaction
from django.utils import translation

from portal.billing import cycles, run
from portal.billing.issuing import BillingContext
from portal.billing.models import Bill, RunEntry
from portal.demo import people, story
from portal.demo.crowd import Crowd
from portal.documents.models import Document, Letter, Mail
from portal.ledger import fees
from portal.ledger.models import Invoice, Posting
from portal.ledger.totals import Totals
from portal.metering import meters
from portal.metering.models import Meter, Reading
from portal.tariffs.models import ChargeRate, Fee, Price
from tests import world
from tests.world import TODAY, bill_on, fresh, read, supply_since, work

pytestmark = pytest.mark.usefixtures("supplier")

YEAR_END, RUN_DAY = date(2025, 12, 31), date(2026, 1, 8)


@pytest.fixture
def supply():
    """Has paid 11 instalments of 103.00: 2,900 kWh are 1,126.34 a year."""
    supply = supply_since(date(2025, 1, 1))
    world.pay_all_due(supply, YEAR_END)
    return supply


@pytest.fixture
def bill(supply):
    read(supply, YEAR_END, ET=13_000)
    return bill_on(RUN_DAY, supply)


def test_a_year_is_billed_to_the_cent(bill):
    invoice = bill.invoice
    assert (invoice.net, invoice.vat, invoice.prepaid, invoice.balance) == tuple(
        map(Decimal, ("975.00", "185.25", "1133.00", "27.25"))
    )
    assert (invoice.number, invoice.due_date) == ("R2026-000001", date(2026, 1, 22))
    assert world.faults() == []


def test_the_vat_in_the_instalments_is_deducted_as_it_was_received(bill):
    (prepaid,) = Totals.of(bill.invoice).prepaid
    assert (prepaid.net, prepaid.vat) == (11 * Decimal("86.55"), 11 * Decimal("16.45"))


def test_the_next_year_gets_eleven_instalments_from_the_billed_consumption(bill, supply):
    assert world.instalments_of(supply) == [(date(2026, month, 1), 106) for month in range(2, 13)]


def test_the_bill_is_mailed_and_lies_in_the_inbox(bill):
    document = bill.invoice.document
    assert document.mails.get().to == people.ERIKA.email
    assert document.inbox_item.customer == bill.supply.contract.customer
    assert not Letter.objects.exists()


def test_running_again_bills_nothing_twice(bill, supply):
    mails = Mail.objects.count()
    assert bill_on(RUN_DAY, supply) == bill
    assert (Bill.objects.count(), Mail.objects.count()) == (1, mails)


def test_unpaid_instalments_are_cancelled_and_claimed_once_by_the_bill():
    supply = supply_since(date(2025, 1, 1))
    world.pay_all_due(supply, date(2025, 9, 1))
    read(supply, YEAR_END, ET=13_000)
    bill = bill_on(RUN_DAY, supply)
    assert bill.invoice.balance == Decimal("1160.25") - 9 * 103
    assert all(day.year == 2026 for day, _amount in world.instalments_of(supply))


def test_a_credit_is_promised_within_two_weeks(supply):
    read(supply, YEAR_END, ET=12_000)
    assert bill_on(RUN_DAY, supply).invoice.balance == Decimal("821.10") - 1133
    assert [item.due_date for item in work("refund")] == [date(2026, 1, 22)]


@pytest.mark.long
def test_a_paper_customers_bill_is_printed_and_falls_due_later():
    supply = supply_since(date(2025, 1, 1), replace(people.ERIKA, gets_paper=True))
    read(supply, YEAR_END, ET=13_000)
    invoice = bill_on(RUN_DAY, supply).invoice
    assert Letter.objects.filter(document=invoice.document).exists()
    assert not invoice.document.mails.exists()
    assert invoice.due_date == date(2026, 1, 27)  # four working days in the post, then two weeks


def test_without_a_reading_the_run_waits_four_weeks_and_then_estimates(supply):
    assert bill_on(date(2026, 1, 28), supply) is None
    bill = bill_on(date(2026, 1, 29), supply)
    assert (bill.is_estimated, bill.kwh) == (True, 2900)
    assert Reading.objects.get(date=YEAR_END).source == "estimated"


@pytest.mark.long
def test_the_next_bill_opens_where_a_calculated_one_closed(supply):
    read(supply, date(2026, 1, 7), ET=13_070)
    first = bill_on(RUN_DAY, supply)
    world.pay_all_due(supply, date(2026, 12, 31))
    read(supply, date(2026, 12, 31), ET=16_000)
    second = bill_on(date(2027, 1, 2), supply)
    assert first.kwh == 3001  # 3,070 × 1 / (1 + 7/31 × 101.2/1000.2)
    assert first.kwh + second.kwh == 6000


def test_an_exchange_to_a_two_rate_meter_is_billed_across_both(supply):
    meters.exchange(
        supply.point.meters.get(),
        Meter(number="NEW1", kind="two_rate"),
        day=date(2025, 6, 30),
        last_values={"ET": Decimal(11_500)},
        first_values={"HT": Decimal(5), "NT": Decimal(7)},
    )
    read(supply, YEAR_END, HT=1005, NT=507)
    assert bill_on(RUN_DAY, supply).invoice.gross == Decimal("1160.25")
    assert (fresh(supply).expected_kwh, fresh(supply).expected_kwh_nt) == (2000, 1000)


def test_a_doubled_consumption_is_held_until_a_person_releases_it(supply):
    read(supply, YEAR_END, ET=15_800)
    assert bill_on(RUN_DAY, supply) is None
    (item,) = work("bill")
    assert "2.900 auf 5.800" in item.cause
    assert item.due_date == date(2026, 2, 11)  # six weeks, §40c(2) EnWG
    assert run.release(supply, BillingContext.on(RUN_DAY)).kwh == 5800
    assert not work("bill")


def test_a_bill_that_fails_at_the_commit_is_due_like_any_held_one(supply, monkeypatch):
    def fail(*args):
        raise IntegrityError("deferred")

    monkeypatch.setattr(run, "_work_on", fail)
    assert run.try_one(supply, BillingContext.on(RUN_DAY), simulate=False).outcome == "held"
    assert [item.due_date for item in work("bill")] == [date(2026, 2, 11)]


def test_a_missing_levy_holds_the_bill(supply):
    ChargeRate.objects.filter(charge__code="offshore", valid_from__year=2025).delete()
    read(supply, YEAR_END, ET=13_000)
    assert bill_on(RUN_DAY, supply) is None
    assert "Offshore-Netzumlage" in work("bill")[0].cause


@pytest.mark.long
def test_one_faulty_contract_stops_no_other_and_leaves_no_gap():
    crowd = Crowd(TODAY)
    for serial in crowd.next_serials(6):
        crowd.add(serial)
    Meter.objects.order_by("pk")[2].readings.first().delete()
    story.run_billing(TODAY)
    assert sorted(Invoice.objects.values_list("serial", flat=True)) == [1, 2, 3, 4, 5]
    assert len(work("bill")) == 1


@pytest.mark.long
def test_a_simulation_shows_the_balance_and_leaves_nothing_behind(supply):
    read(supply, YEAR_END, ET=13_000)
    documents = Document.objects.count()
    simulation = run.start(RUN_DAY, simulate=True)
    run.work_on(run.pending(simulation)[0], BillingContext.on(RUN_DAY))
    entry = RunEntry.objects.get()
    assert (entry.outcome, entry.balance) == ("billable", Decimal("27.25"))
    assert Document.objects.count() == documents
    assert bill_on(RUN_DAY, supply).invoice.serial == 1


@pytest.mark.long
def test_a_quarterly_cycle_costs_its_fee_for_all_but_the_years_last_bill(supply):
    assert cycles.change(supply, 3, today=date(2025, 6, 10)) == date(2025, 7, 1)
    for day, value in (
        (date(2025, 6, 30), 11_500),
        (date(2025, 9, 30), 12_100),
        (YEAR_END, 13_000),
    ):
        read(supply, day, ET=value)
    bill_on(RUN_DAY, supply)
    extras = [dict(world.lines_of(bill)).get("Zusätzliche Rechnung") for bill in Bill.objects.all()]
    assert extras == [Decimal("6.75"), Decimal("6.75"), None]
    assert [fee.kind for fee in Fee.objects.filter(is_frozen=True)] == ["extra_bill"]
    assert world.faults() == []


def test_taking_back_monthly_bills_brings_back_the_instalments(supplier):
    supply = supply_since()
    planned, day = world.instalments_of(supply), date(2025, 6, 10)
    cycles.change(supply, 1, today=day)
    assert world.instalments_of(supply) != planned
    cycles.change(supply, 12, today=day)
    assert world.instalments_of(supply) == planned
    assert Document.objects.last().title == "Ihre Abschläge laufen weiter"


@pytest.mark.parametrize(
    "tamper",
    [
        lambda: Bill.objects.update(kwh=1),
        lambda: Invoice.objects.update(net=Decimal(1)),
        lambda: Posting.objects.all().delete(),
        lambda: Document.objects.update(title="x"),
        lambda: Price.objects.filter(sheet__tariff__slug="zuhause").update(net=1),
        lambda: ChargeRate.objects.filter(charge__code="electricity-tax").update(net=1),
    ],
    ids=["bill", "invoice", "posting", "document", "price", "rate"],
)
def test_the_database_refuses_to_change_what_was_billed(bill, tamper):
    with pytest.raises(IntegrityError, match="write-once"), transaction.atomic():
        tamper()


def test_the_database_refuses_a_second_bill_for_a_period(bill):
    bill.pk, bill.invoice = (
        None,
        fees.charge(bill.supply.contract, Fee.Kind.REMINDER, today=RUN_DAY),
    )
    with pytest.raises(IntegrityError, match="first_date"), transaction.atomic():
        bill.save()


def test_a_bill_is_in_the_customers_language_whoever_runs_the_billing(supply):
    read(supply, YEAR_END, ET=13_000)
    with translation.override("en"):
        content = str(bill_on(RUN_DAY, supply).invoice.document.content)
    assert "Arbeitspreis" in content
    assert "Unit price" not in content
