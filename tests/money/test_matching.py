from datetime import date
from decimal import Decimal

import pytest

from portal.banking import matching, payer_search
from portal.banking.models import Line, Statement
from portal.demo import people
from portal.ledger import fees
from portal.ledger.models import Account, Item
from portal.rules.messages import Refusal
from portal.tariffs.models import Fee
from tests import world
from tests.money import books
from tests.money.bank import book, transfer
from tests.money.books import balance, owed

DAY = date(2025, 2, 3)
ERIKA, OTTO = "V200001", "V200002"


@pytest.fixture
def otto(erika):
    return books.customer(2, first_name="Otto", last_name="Müller", pays_by_debit=False)


def whose(text, name="Oma Test", iban="", amount="33.00"):
    line = Line(
        statement=Statement(),
        remittance=text,
        counterparty_name=name,
        counterparty_iban=iban,
        open_amount=Decimal(amount),
    )
    contract = payer_search.certain(line)
    return contract and contract.number


def test_a_number_is_read_however_it_is_typed(otto):
    fees.charge(otto.contract, Fee.Kind.REMINDER, today=DAY)
    typed = [
        *("v200002", "V 200 002", "Vertr.-Nr.V-200.002 Feb", "V2OOOO2", "V2000 02", "StromV200002"),
        *("R2025-000001", "Rg. 2025/1", "r 2025 000001", "Rechnung 2025000001", "R2025-0OO00l"),
    ]
    assert {text: whose(text) for text in typed} == dict.fromkeys(typed, OTTO)


def test_half_a_number_needs_the_name_or_the_amount(otto):
    for text in ("200002", "V20002", "V200020", otto.contract.customer.number):
        assert (whose(text), whose(text, name="MUELLER, OTTO")) == (None, OTTO), text
    assert whose("Vertrag 200002", amount="80.00") == OTTO


def test_a_slip_that_names_another_customer_is_not_certain(otto):
    assert whose(ERIKA, name="Otto Müller") is None
    assert whose(OTTO, iban=people.iban(1)) is None
    assert whose(f"{ERIKA} {OTTO}") is None


def test_without_a_reference_a_known_iban_decides_and_a_name_only_suggests(otto):
    assert whose("Strom", iban=people.iban(1)) == ERIKA
    assert book(DAY, transfer("80.00", "Strom", name="Otto Müller")) == {"Left for you to match": 1}
    line = Line.objects.get()
    assert payer_search.suggestions(line) == [
        (otto.contract, [payer_search.MatchReason.NAME, payer_search.MatchReason.AMOUNT])
    ]
    matching.assign(line, otto.contract, today=DAY)
    assert world.work("payment") == []
    assert whose("Strom", name="Otto Müller", iban=line.counterparty_iban) == OTTO


def test_a_relatives_transfer_is_suggested_by_the_last_name(otto):
    book(DAY, transfer("15.00", "Strom", name="O. und L. Müller"))
    assert payer_search.suggestions(Line.objects.get()) == [
        (otto.contract, [payer_search.MatchReason.SURNAME])
    ]


def test_a_transfer_of_just_the_instalment_is_meant_for_it_and_not_for_costs(otto):
    fees.charge(otto.contract, Fee.Kind.REMINDER, today=date(2025, 1, 2))
    book(DAY, transfer("80.00", OTTO, name="Otto Müller"))
    assert owed(otto, DAY) == [("fee", "6.50")]


def test_a_payment_can_be_split_taken_back_and_set_aside(erika, otto):
    book(DAY, transfer("170.00", "Strom", name="Jobcenter"))
    line = Line.objects.get()
    for supply in (erika, otto):
        matching.assign(line, supply.contract, amount=Decimal(80), today=DAY)
    with pytest.raises(Refusal, match=r"up to 10\.00"):
        matching.assign(line, otto.contract, amount=Decimal(80), today=DAY)
    matching.reverse_payment(Item.objects.get(contract=otto.contract, kind="payment"), today=DAY)
    assert (owed(erika, DAY), owed(otto, DAY)) == ([], [("instalment", "80.00")])
    matching.set_aside(line)
    assert (balance(Account.BANK), balance(Account.OTHER)) == ("170.00", "-90.00")
    with pytest.raises(Refusal, match="already been matched"):
        matching.set_aside(line)
