from datetime import date
from decimal import Decimal

import pytest

from portal.arrears.position import Position
from portal.ledger import account, adjusting, fees, invoicing, items, payments, write_offs
from portal.ledger.models import Account, Item, LedgerSettings
from portal.rules.messages import Refusal
from portal.tariffs.models import Fee
from tests.money import books
from tests.money.books import balance, owed

MARCH, JANUARY = date(2025, 3, 10), date(2026, 1, 12)


def pay(supply, amount, day, **options):
    return payments.receive(supply.contract, Decimal(amount), day=day, **options)


def plan(supply):
    claims = items.claims(supply.contract_id)
    return [(f"{claim.due_date:%m-%d}", int(claim.amount)) for claim in claims]


def test_a_part_payment_covers_the_reminder_fee_before_the_oldest_instalment(erika):
    fees.charge(erika.contract, Fee.Kind.REMINDER, today=date(2025, 2, 15))
    pay(erika, "50.00", MARCH)
    assert owed(erika, MARCH) == [("instalment", "36.50"), ("instalment", "80.00")]


def test_the_payers_designation_wins(erika):
    pay(erika, "80.00", MARCH, towards=[items.claims(erika.contract_id)[1]])
    assert items.claims(erika.contract_id).first().due_date == date(2025, 2, 1)


def test_a_payment_leaves_disputed_and_deferred_claims_alone(erika):
    Item.objects.filter(due_date=date(2025, 2, 1)).update(is_disputed=True)
    Item.objects.filter(due_date=date(2025, 3, 1)).update(deferred_until_date=date(2025, 6, 1))
    assert pay(erika, "80.00", MARCH).open_amount == Decimal("-80.00")
    assert Position(erika.contract, MARCH).overdue == {}


def test_a_reversed_payment_reopens_its_instalment_and_takes_back_the_vat(erika):
    payment = pay(erika, "119.00", MARCH)
    assert balance(Account.VAT) == "-19.00"
    payments.reverse(payment, day=MARCH)
    assert owed(erika, MARCH) == [("instalment", "80.00")] * 2
    assert {balance(each) for each in (Account.VAT, Account.BANK, Account.ADVANCES)} == {"0.00"}
    with pytest.raises(Refusal, match="already been reversed"):
        payments.reverse(payment, day=MARCH)


def test_a_payment_that_was_refunded_is_owed_when_it_is_reversed(erika):
    payment = pay(erika, "30.00", date(2025, 1, 5))
    payments.refund(erika.contract, day=date(2025, 1, 6))
    payments.reverse(payment, day=date(2025, 1, 7))
    assert owed(erika, date(2025, 1, 7)) == [("return", "30.00")]


def test_a_write_off_gives_back_the_vat_in_what_is_unpaid(erika):
    bill, _ = books.invoice(erika, 1000, today=JANUARY)
    pay(erika, "952.00", JANUARY)
    write_offs.write_off(bill.entry.item, day=JANUARY)
    assert (balance(Account.WRITE_OFFS), balance(Account.VAT)) == ("200.00", "-152.00")
    assert balance(Account.RECEIVABLES) == "0.00"


def test_money_that_arrives_after_a_write_off_pays_it_and_owes_its_vat(erika):
    bill, _ = books.invoice(erika, 1000, today=JANUARY)
    write_offs.write_off(bill.entry.item, day=JANUARY)
    pay(erika, "119.00", date(2026, 5, 4))
    assert (balance(Account.WRITE_OFFS), balance(Account.VAT)) == ("900.00", "-19.00")
    assert items.credit_of(erika.contract_id) == 0


def test_reversing_a_written_off_bill_leaves_no_credit(erika):
    bill, _ = books.invoice(erika, 1000, today=JANUARY)
    write_offs.write_off(bill.entry.item, day=JANUARY)
    invoicing.reverse(bill, today=JANUARY)
    assert {balance(each) for each in Account} == {"0.00"}


def test_a_written_off_reminder_fee_has_no_vat_and_an_instalment_is_refused(erika):
    fee = fees.charge(erika.contract, Fee.Kind.REMINDER, today=MARCH)
    write_offs.write_off(fee.entry.item, day=MARCH)
    assert (balance(Account.WRITE_OFFS), balance(Account.VAT)) == ("6.50", "0.00")
    with pytest.raises(Refusal, match="not revenue"):
        write_offs.write_off(items.claims(erika.contract_id).first(), day=MARCH)


def test_the_statement_of_account_shows_what_was_asked_and_paid(erika):
    pay(erika, "100.00", date(2025, 2, 3))
    rows = account.history(erika.contract, today=MARCH)
    assert [(row.item.kind, int(row.amount), int(row.balance)) for row in rows] == [
        ("instalment", 80, 80),
        ("payment", -100, -20),
        ("instalment", 80, 60),
    ]


def test_a_new_instalment_starts_after_two_weeks_and_is_announced(erika):
    adjusting.set_amount(erika, Decimal(119), today=date(2025, 9, 20))
    assert plan(erika)[-3:] == [("10-01", 80), ("11-01", 119), ("12-01", 119)]
    letter = books.mail("Abschlag")
    assert "119,00 € (100,00 € netto" in letter and "ALT-1" in letter and "01.11.2025" in letter


def test_repeated_changes_cannot_walk_out_of_the_bounds(erika):
    LedgerSettings.objects.create(lower_percent=0, raise_percent=50)
    advised = adjusting.bounds(erika, today=MARCH).advised
    adjusting.choose_amount(erika, advised + 10, today=MARCH)
    adjusting.choose_amount(erika, advised, today=MARCH)
    for amount in (advised - 1, advised * 2):
        with pytest.raises(Refusal, match="please ask us"):
            adjusting.choose_amount(erika, amount, today=MARCH)


def test_the_last_instalment_cannot_be_changed_once_it_is_near(erika):
    with pytest.raises(Refusal, match="No instalment is left"):
        adjusting.set_amount(erika, Decimal(90), today=date(2025, 11, 25))


def test_changing_the_day_back_and_forth_skips_no_month(erika):
    for day, today in ((28, 5), (1, 14), (28, 15), (15, 20)):
        adjusting.set_day(erika.contract, day, today=date(2025, 2, today))
    assert [due[:2] for due, _ in plan(erika)] == [f"{month:02}" for month in range(2, 13)]
    assert plan(erika)[-1] == ("12-15", 80)
