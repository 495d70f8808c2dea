"""Instalments where corrections, price letters, agreements and changes of tariff meet.

At 2,900 kWh, Erika's year costs (120 + 826.50) × 1.19 = 1,126.34 €, or 103 € on eleven dates.
At 2 ct more, it costs (120 + 884.50) × 1.19 = 1,195.36 €, or 109 €.
"""

from datetime import date
from decimal import Decimal
from importlib import import_module

import pytest
from django.apps import apps

from portal.banking import prenotification
from portal.billing import run as billing_run
from portal.billing.issuing import BillingContext
from portal.contracts.models import Notice
from portal.customers.mandates import Holder
from portal.daily import steps
from portal.demo import people, story, tariffs
from portal.documents.models import Document
from portal.journeys.changes import effects, planning
from portal.journeys.service import bank_details
from portal.ledger import adjusting, fees, items
from portal.ledger.models import Item
from portal.rules.periods import DAY
from portal.tariffs.models import Fee, Tariff
from tests import world
from tests.seams import accounts, chains
from tests.seams.accounts import billed, corrected

pytestmark = [pytest.mark.usefixtures("supplier"), pytest.mark.long]

LETTER, JULY = date(2026, 5, 5), date(2026, 7, 1)


def price_rise():
    return world.price_rise(Tariff.objects.get(slug=tariffs.HOUSEHOLD), JULY)


def amounts(supply):
    return [item.amount for item in items.claims(supply.contract_id).filter(plan__supply=supply)]


def test_a_tiny_correction_leaves_the_instalments_of_a_price_letter():
    supply = billed(2900)
    world.announce(price_rise(), LETTER)
    corrected(supply, 2901, LETTER + DAY)
    assert amounts(supply) == [103] * 5 + [109] * 6


def test_a_new_payment_day_leaves_each_month_its_amount():
    supply = billed(2900)
    world.announce(price_rise(), LETTER)
    before, after = adjusting.set_day(supply.contract, 15, today=LETTER + DAY)
    assert amounts(supply) == [103] * 5 + [109] * 6
    assert (before.dates, after.dates[0]) == ([date(2026, 6, 15)], date(2026, 7, 15))


def test_a_price_rise_leaves_an_agreed_instalment_that_still_covers_the_year():
    supply = billed(2900, accounts.BY_TRANSFER)
    adjusting.set_amount(supply, Decimal(150), today=date(2026, 1, 9))
    world.announce(price_rise(), LETTER)
    assert amounts(supply) == [103] + [150] * 10  # the credit has paid part of February's
    letter = chains.letter(supply.contract)
    assert "150,00 €, wie bisher" in letter
    assert "neuen Abschlag" not in letter


@pytest.mark.parametrize(
    ("agreed", "advised_after", "follows_price", "right"),
    [
        ("150", 110, False, "150"),
        ("105", 110, False, "110"),
        ("90", 110, False, "100"),
        ("150", 90, False, "140"),
        ("85", 90, False, "85"),
        ("150", 110, True, "165"),
        ("150", 90, True, "135"),
        ("50.10", Decimal("99.9"), True, "50.10"),  # 50.05 would be rounded up to 51
    ],
)
def test_an_agreed_instalment_never_moves_against_the_price(
    agreed, advised_after, follows_price, right
):
    before, after = (
        effects.Side(prices=None, yearly=11 * each, suppliers_share=0, instalment=each)
        for each in (Decimal(100), Decimal(advised_after))
    )
    effect = effects.Effect(supply=None, before=before, after=after)
    found = effect.instalment(present=Decimal(agreed), follows_price=follows_price, is_agreed=True)
    assert found == Decimal(right)


def test_an_instalment_agreed_while_the_price_letter_is_on_its_way_stays():
    supply = billed(2900)
    planning.release(price_rise(), today=LETTER)
    steps.changes(LETTER)
    adjusting.set_amount(supply, Decimal(150), today=LETTER)
    world.dispatch(LETTER)
    steps.changes(LETTER)
    assert Notice.objects.get().status == Notice.Status.BINDING
    assert amounts(supply) == [103] * 4 + [150] * 7


def test_the_ten_instalments_of_a_late_bill_stay_ten():
    supply = billed(2900, day=date(2026, 2, 5))
    adjusting.set_day(supply.contract, 25, today=date(2026, 2, 6))
    adjusting.choose_amount(world.fresh(supply), Decimal(113), today=date(2026, 2, 7))
    assert amounts(supply) == [113] * 10


def switching(kwh):
    supply = billed(kwh)
    return supply, chains.switch(supply.contract, tariffs.SPECIAL, date(2026, 2, 4))


def test_a_correction_reaches_the_contract_that_follows():
    supply, new = switching(2000)
    corrected(supply, 4000, date(2026, 2, 10))
    assert new.supplies.get().expected_kwh == 4000
    # (138 + 4,000 × 0.273) × 1.19 = 1,463.70 €, on eleven dates.
    assert {amount for _, amount in chains.asked(new)} == {134}
    letter = str(Document.objects.get(title="Ihr neuer Abschlag").content["note"]["paragraphs"])
    assert "4.000" in letter
    assert "134,00" in letter


def test_a_correction_leaves_the_instalment_agreed_for_the_contract_that_follows():
    supply, new = switching(2000)
    adjusting.set_amount(new.supplies.get(), Decimal(80), today=date(2026, 2, 5))
    corrected(supply, 4000, date(2026, 2, 10))
    assert {amount for _, amount in chains.asked(new)} == {80}


def test_the_final_bill_of_the_old_tariff_reaches_the_new_one():
    old, new = chains.erika_switching()
    supply = old.supplies.get()
    world.read(supply, date(2025, 6, 30), ET=12_545)
    billing_run.release(world.fresh(supply), BillingContext.on(date(2025, 7, 3)))
    # January to June are 508.7 of the year's 1,000.2: 2,545 × 1,000.2 / 508.7 = 5,004.
    assert new.supplies.get().expected_kwh == 5004


def paid_by_grandmother():
    supply, day = billed(2000), date(2026, 1, 9)
    holder = Holder(name="Oma", street="Weg 1", postcode="00100", city="Musterstadt")
    bank_details.give_mandate(
        supply.contract, iban=people.iban(9), holder=holder, signed_by="Oma", now=story.at_nine(day)
    )
    return world.fresh(supply)


@pytest.mark.parametrize("job_date", [date(2026, 1, 26), date(2026, 1, 27)])
def test_another_holders_account_is_debited_on_the_day_that_the_bill_names(job_date):
    supply = paid_by_grandmother()
    accounts.refunded(date(2026, 1, 19))
    bill = corrected(supply, 3500, date(2026, 1, 26))
    prenotification.announce_missing(job_date)
    # Posted by 27 January, with the holder by 2 February, and 14 days' notice.
    day = date(2026, 2, 16)
    assert accounts.result(bill) == ("debit", "508.73", day)  # 196.83 + 311.90
    assert accounts.debited(date(2026, 2, 13)) == ["75.00"]  # February's instalment
    assert accounts.debited(day) == ["508.73"]


def test_another_holders_notice_moves_no_day_of_a_fee_or_a_new_instalment():
    supply, today = paid_by_grandmother(), date(2026, 2, 13)
    invoice = fees.charge(supply.contract, Fee.Kind.EXTRA_BILL, today=today)
    schedule = adjusting.set_amount(supply, Decimal(90), today=today)
    prenotification.announce_missing(today + DAY)
    assert Item.objects.get(entry=invoice.entry).debit_date == invoice.due_date
    assert [item.debit_date for item in Item.objects.filter(amount=90)] == schedule.dates


@pytest.mark.parametrize(
    ("words", "reason"),
    [
        ("It has ended.", "contract_ends"),
        ("It ends on 30 June 2026, before it can change.", "contract_ends"),
        ("The customer has cancelled over a change.", "cancelled"),
        ("A later change has taken its place.", ""),
    ],
)
def test_the_upgrade_gives_a_dropped_notice_its_reason(words, reason):
    billed(2900)
    planning.release(price_rise(), today=LETTER)
    Notice.objects.update(status=Notice.Status.DROPPED, cause_en=words)
    import_module("portal.contracts.migrations.0008_fill_drop_reasons").fill_drop_reasons(
        apps, None
    )
    assert Notice.objects.get().drop_reason == reason
