from datetime import date
from decimal import Decimal

import pytest

from portal.arrears import base_rates, contested, dunning_run, reminders
from portal.arrears.models import BaseRate, Case, Step
from portal.demo import people
from portal.documents import pdf
from portal.documents.models import Document
from portal.ledger import fees
from portal.ledger.models import Item
from portal.rules.messages import Refusal
from portal.supplier.models import WorkItem
from portal.tariffs.models import Fee
from tests import world
from tests.arrears.debtors import at, by_clerk, daily, day, debtor, faults, pay, post
from tests.money import bank, books

pytestmark = pytest.mark.usefixtures("supplier")


def charged(contract):
    added = contract.items.filter(kind__in=["interest", "costs", "fee"]).order_by("pk")
    return [(item.kind, str(item.amount)) for item in added]


@pytest.mark.long
def test_a_reminder_lists_the_claims_with_interest_and_the_fee():
    contract = debtor()
    step = reminders.remind(contract, today=day("03-16"))
    # 1 February and 1 March are Sundays: 42 and 14 days at 6.27 % are 0.72 and 0.24.
    assert charged(contract) == [("interest", "0.96"), ("fee", "6.50")]
    letter = world.pdf_text(step.document)
    assert "Bitte zahlen Sie bis zum 23.03.2026 207,46 €" in letter
    # The fee has the two weeks of §40c EnWG.
    assert "6,50 € (Gebühr R2026-000001) enthalten" in letter
    assert "Zeit bis zum 30.03.2026" in letter
    assert "Zinsen, fällig am 23.03.2026: 0,96" in step.document.mails.get().text
    working = "03.02.2026 – 16.03.2026, 6,27 % pro Jahr auf 100,00 €: 0,72 €"
    assert f"Abschlag, fällig am 01.02.2026 {working}" in letter
    assert "Empfänger Stadtwerke Musterstadt GmbH" in letter
    assert "Seite 1 / 1" in letter
    assert faults() == []


@pytest.mark.long
def test_the_fees_invoice_says_that_the_reminder_includes_it():
    contract = debtor()
    reminders.remind(contract, today=day("03-16"))
    invoice = Document.objects.get(template="invoices/fee.html")
    for text in (world.pdf_text(invoice), invoice.mails.get().text):
        assert "im Gesamtbetrag unserer Mahnung vom 16.03.2026 schon enthalten" in text
        assert "nur einmal" in text
    assert "GiroCode" not in pdf.html_of(invoice.template, invoice.content, language="de")
    alone = fees.charge(contract, Fee.Kind.REMINDER, today=day("03-17")).document
    assert "nur einmal" not in alone.mails.get().text


@pytest.mark.long
def test_paying_the_sum_in_the_letter_settles_everything():
    contract = debtor()
    reminders.remind(contract, today=day("03-16"))
    pay(contract, "207.46", "03-18")
    assert daily("03-19") == ""
    assert Case.objects.get().closed_date == day("03-19")
    assert not contract.items.exclude(open_amount=0).exclude(
        due_date__gte=day("04-01"), kind="instalment"
    )


@pytest.mark.long
def test_a_business_pays_forty_euros_once_for_each_claim_in_place_of_the_fee():
    contract = debtor(people.BAKERY, "1000.00")
    reminders.remind(contract, today=day("03-16"))
    reminders.remind(contract, today=day("03-26"))
    # At 10.27 %: 11.82 and 3.94, then ten more days on both, and none on the interest.
    assert charged(contract) == [("interest", "15.76"), ("costs", "80.00"), ("interest", "5.62")]


@pytest.mark.long
def test_the_daily_job_climbs_the_levels_and_then_leaves_it_to_a_person():
    contract = debtor()
    for on in ("02-08", "02-09", "02-09", "02-23", "02-24"):
        daily(on)
    assert list(Step.objects.values_list("level", "date")) == [(1, day("02-09")), (2, day("02-24"))]
    assert "threaten disconnection" in daily("03-04")
    daily("12-01")
    assert set(Step.objects.values_list("kind", flat=True)) == {"reminder"}
    assert at(contract, "12-01").case is not None


@pytest.mark.long
def test_no_second_reminder_follows_one_that_was_never_posted():
    debtor(gets_paper=True)
    daily("02-09")
    daily("03-20")
    assert Step.objects.count() == 1
    post("03-20")
    daily("04-20")
    assert Step.objects.count() == 2


def test_a_second_click_sends_no_second_reminder():
    contract = debtor()
    reminders.remind(contract, today=day("03-16"))
    with pytest.raises(Refusal, match="until 2026-03-23"):
        reminders.remind(contract, today=day("03-16"))


@pytest.mark.parametrize(
    "mark",
    [{"is_disputed": True}, {"deferred_until_date": day("03-16")}, {"under_way": Decimal(100)}],
)
def test_a_claim_that_is_disputed_deferred_or_being_debited_is_left_out(mark):
    contract = debtor()
    contract.items.filter(due_date=day("02-01")).update(**mark)
    assert reminders.remind(contract, today=day("03-16")).amount == 100
    assert charged(contract)[0] == ("interest", "0.24")


def test_nobody_is_reminded_of_what_we_have_failed_to_debit():
    world.supply_since(day("01-01"))
    assert daily("06-01") == ""
    assert not Case.objects.exists()


@pytest.mark.long
def test_a_returned_debit_is_reminded_a_week_after_the_day_that_its_letter_set():
    books.customer()
    (debit,) = bank.payments_in(books.collect(date(2025, 2, 3)))
    bank.book(date(2025, 2, 3), debit)
    bank.book(date(2025, 2, 4), debit.returned("AM04"))  # to be paid by the 18th
    for today in (date(2025, 2, 25), date(2025, 2, 26)):
        dunning_run.run(today)
    assert list(Step.objects.values_list("date", "amount")) == [(date(2025, 2, 26), 87)]


def test_a_contested_part_of_a_claim_is_left_out_until_it_is_lifted():
    contract = debtor()
    row = contested.exclude(contract, ground="price_rise", amount=Decimal(30), today=day("03-10"))
    assert reminders.remind(contract, today=day("03-16")).amount == 170
    assert charged(contract)[0] == ("interest", "0.72")
    contested.lift(row, today=day("03-17"))
    assert at(contract, "03-17").arrears == 200


@pytest.mark.long
def test_interest_can_be_charged_up_to_the_day_of_payment_and_only_once():
    contract = debtor()
    case = reminders.remind(contract, today=day("03-16")).case
    pay(contract, "207.46", "03-26")
    by_clerk(reminders.charge_interest, case, "03-30")
    assert charged(contract)[-1] == ("interest", "0.34")  # twice ten days at 6.27 % on 100
    with pytest.raises(Refusal, match="No interest"):
        by_clerk(reminders.charge_interest, case, "03-31")


@pytest.mark.long
def test_an_unpaid_fee_earns_no_further_fee():
    contract = debtor()
    reminders.remind(contract, today=day("02-09"))
    pay(contract, "100.12", "02-10")
    contract.items.filter(kind=Item.Kind.INSTALMENT).update(is_disputed=True)
    for on in ("02-11", "03-10", "04-10", "05-10"):
        daily(on)
    assert charged(contract) == [("interest", "0.12"), ("fee", "6.50")]
    assert Step.objects.count() == 3


def test_interest_waits_for_a_missing_base_rate_but_the_reminder_does_not():
    contract = debtor()
    contract.items.exclude(due_date=day("06-01")).update(is_disputed=True)
    BaseRate.objects.filter(valid_from__gte=day("07-01")).delete()
    reminders.remind(contract, today=day("07-15"))
    BaseRate.objects.create(valid_from=day("07-01"), percent=Decimal("1.52"))
    reminders.remind(contract, today=day("07-31"))
    # 29 days of June at 6.27 %, then all of July at 6.52 %.
    assert [amount for kind, amount in charged(contract) if kind == "interest"] == ["0.50", "0.55"]


def test_staff_are_warned_two_weeks_before_a_base_rate_is_missing():
    waiting = WorkItem.objects.filter(done_at=None, kind=WorkItem.Kind.MISSING_DATA)
    BaseRate.objects.filter(valid_from__year__gt=2026).delete()
    base_rates.put_on_worklist(day("12-17"))
    assert not waiting.exists()
    base_rates.put_on_worklist(day("12-18"))
    assert waiting.get().due_date == date(2027, 1, 1)
