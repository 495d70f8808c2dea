"""A bill of 1,190.00 meets an instalment of 80.00 that is neither clearly paid nor unpaid."""

from datetime import date

import pytest

from portal.arrears.position import Position
from portal.banking import files, prenotification, refunds
from portal.demo.story import at_nine
from portal.ledger import invoicing, items, write_offs
from portal.ledger.models import Account
from tests.money import bank, books
from tests.money.books import balance, collect, owed

BILLED, DEBITED, LATER = date(2025, 1, 31), date(2025, 2, 3), date(2025, 3, 3)


@pytest.fixture
def file(erika):
    return collect(DEBITED)


def test_the_bill_deducts_nothing_but_asks_only_for_the_rest(erika, file):
    bill, arrangement = books.invoice(erika, 1000, today=BILLED)
    assert (bill.prepaid, arrangement.amount, arrangement.set_off) == (0, 1110, 80)
    second = collect(LATER)
    assert second.total == 1110
    bank.book(LATER, *bank.payments_in(second), *bank.payments_in(file))
    assert owed(erika, LATER) == []
    assert (balance(Account.BANK), balance(Account.VAT)) == ("1190.00", "-190.00")


def test_if_the_debit_then_comes_back_only_that_part_is_to_be_transferred(erika, file):
    books.invoice(erika, 1000, today=BILLED)
    (debit,) = bank.payments_in(file)
    bank.book(DEBITED, debit, debit.returned())
    assert "überweisen Sie 80,00 €" in books.mail("Lastschrift")
    prenotification.announce_missing(DEBITED)
    assert collect(LATER).total == 1110
    assert sorted(Position(erika.contract, LATER).overdue.values()) == [7, 80]


def test_if_the_file_is_discarded_the_whole_bill_is_announced_anew(erika, file):
    books.invoice(erika, 1000, today=BILLED)
    files.discard(file, today=BILLED)
    prenotification.announce_missing(BILLED)
    assert collect(LATER).total == 1190


def test_what_a_small_bill_leaves_of_the_debit_is_refunded(erika, file):
    _, arrangement = books.invoice(erika, 10, today=BILLED)
    assert arrangement.amount == 0
    bank.book(DEBITED, *bank.payments_in(file))
    assert str(refunds.pay(now=at_nine(DEBITED)).total) == "68.10"


def test_a_return_after_the_deduction_is_claimed_once_and_leaves_the_vat_whole(erika, file):
    (debit,) = bank.payments_in(file)
    bank.book(DEBITED, debit)
    bill, _ = books.invoice(erika, 1000, today=date(2025, 2, 4))
    bank.book(date(2025, 2, 6), debit.returned("AM05", charge=0))
    assert bill.prepaid == 80 and owed(erika, LATER) == [("return", "80.00"), ("bill", "1110.00")]
    assert (balance(Account.VAT), balance(Account.ADVANCES)) == ("-190.00", "0.00")

    invoicing.reverse(bill, today=LATER)
    books.invoice(erika, 500, today=LATER, due_date=LATER)
    assert owed(erika, LATER) == [("return", "80.00"), ("bill", "515.00")]
    for claim in items.claims(erika.contract_id):
        write_offs.write_off(claim, day=LATER)
    assert (balance(Account.VAT), balance(Account.WRITE_OFFS)) == ("0.00", "500.00")
