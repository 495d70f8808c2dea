from dataclasses import replace
from datetime import date, timedelta
from decimal import Decimal
from itertools import permutations

import pytest
from django.core.management import CommandError, call_command
from django.db import transaction

from portal import imports
from portal.banking import matching, prenotification
from portal.banking.models import Line, Statement
from portal.customers.models import Mandate
from portal.demo import tariffs
from portal.ledger import payments
from portal.ledger.models import Account, Entry, Invoice
from portal.rules.messages import Refusal
from tests import world
from tests.money import bank, books
from tests.money.bank import book, camt, export, mt940, one_sum, take, transfer
from tests.money.books import balance, collect, owed

DAY, NEXT = date(2025, 2, 3), date(2025, 2, 4)
PAID = transfer("80.00", "Abschlag für V200001")


def test_twins_are_both_posted_and_repeats_in_any_format_are_not(erika):
    other = transfer("12.00", "V200001")
    assert take(camt(DAY, PAID, PAID), DAY) == {"Transactions matched": 2}
    respelt = replace(PAID, text="ABSCHLAG F.R V200001 DATUM 03.02.")
    for again in (camt(DAY, PAID, PAID), mt940(DAY, PAID, PAID), export(DAY, PAID)):
        assert set(take(again, DAY)) == {"Known already"}
    assert take(export(DAY, other, respelt, PAID), DAY)["Known already"] == 2
    assert balance(Account.BANK) == "172.00"


def test_twins_in_separate_files_are_told_by_reference_or_by_balance(erika):
    pages = [mt940(DAY, PAID, opening=0), mt940(DAY, PAID, opening=80)]
    notes = [camt(NEXT, PAID, kind="054", reference=reference) for reference in ("A", "B")]
    for data in 2 * (pages + notes):
        take(data, NEXT)
    assert balance(Account.BANK) == "320.00"


def test_equal_amounts_for_two_contracts_are_not_taken_for_one(erika):
    books.customer(2)
    book(DAY, PAID)
    assert take(export(DAY, replace(PAID, text="Abschlag für V200002")), DAY) == {
        "Transactions matched": 1
    }


@pytest.mark.long
def test_a_collection_is_posted_once_as_a_sum_and_as_parts_in_any_order(erika):
    supplies = [erika, books.customer(2, instalment=50), books.customer(3, instalment=30)]
    parts = bank.payments_in(collect(DAY))
    views = [
        mt940(DAY, one_sum(parts)),
        export(DAY, replace(one_sum(parts), text="Sammler 3 Stück")),
        camt(DAY, one_sum(parts, detailed=True), kind="054"),
        export(DAY, parts[0]),
    ]
    for order in permutations(views, 3):
        with transaction.atomic():
            for data in (*order, order[0]):
                take(data, DAY)
            posted = Line.objects.values_list("amount", "open_amount")
            assert [sum(column) for column in zip(*posted, strict=True)] == [160, 0]
            assert [owed(supply, DAY) for supply in supplies] == [[], [], []]
            transaction.set_rollback(True)


@pytest.mark.parametrize("step", [1, -1])
def test_a_batch_of_transfers_is_split_whether_its_sum_comes_first_or_last(erika, step):
    parts = [transfer("329.56", "V200001"), transfer("100.00", "V200001")]
    total, detailed = one_sum(parts), one_sum(parts, detailed=True)
    views = [camt(DAY, total, reference="B1"), camt(DAY, detailed, kind="054", reference="B1")]
    for data in 2 * views[::step]:
        take(data, DAY)
    assert balance(Account.BANK) == "429.56" and world.work("payment") == []
    assert erika.contract.items.filter(kind="payment").count() == 2


@pytest.mark.parametrize("write", [camt, mt940])
def test_a_return_reopens_the_claim_and_passes_on_charge_and_fee(erika, write):
    (debit,) = bank.payments_in(collect(DAY))
    book(DAY, debit)
    for _ in range(2):
        take(write(NEXT, debit.returned("AM04")), NEXT)
    assert owed(erika, date(2025, 2, 28)) == [("instalment", "80.00"), ("fee", "7.00")]
    assert balance(Account.BANK_CHARGES) == "3.00" and balance(Account.VAT) == "0.00"
    letter = books.mail("Lastschrift")
    assert "80,00 € bis zum 18.02.2025" in letter and "DE52 0000" in letter and "V200001" in letter
    prenotification.announce_missing(NEXT)
    assert collect(date(2025, 3, 3)).total == 80  # March's, and nothing from February
    prenotification.announce(erika.contract, today=date(2025, 3, 3), again=True)
    assert collect(date(2025, 3, 17)).total == 87


@pytest.mark.parametrize(
    ("tariff", "reason", "fees", "is_usable"),
    [
        (tariffs.SPECIAL, "MS03", ["3.00"], True),
        (tariffs.HOUSEHOLD, "AC04", ["7.00"], False),
        (tariffs.HOUSEHOLD, "MD07", [], False),
        (tariffs.HOUSEHOLD, "AM05", [], True),
        (tariffs.DEVICES, "MD06", [], True),
    ],
)
def test_terms_and_reason_decide_on_fee_and_mandate(sound_books, tariff, reason, fees, is_usable):
    books.customer(tariff=tariff)
    (debit,) = bank.payments_in(collect(DAY))
    book(DAY, debit, debit.returned(reason))
    assert [str(invoice.gross) for invoice in Invoice.objects.all()] == fees
    assert Mandate.objects.get().is_usable == is_usable


def test_a_return_may_be_imported_before_its_credit(erika):
    (debit,) = bank.payments_in(collect(DAY))
    book(NEXT, debit.returned("AM05", charge=0))
    book(DAY, one_sum([debit]))
    assert owed(erika, NEXT) == [("instalment", "80.00")]
    assert balance(Account.BANK) == balance(Account.CLEARING) == "0.00"


def test_a_return_of_another_systems_debit_waits_for_a_person(erika):
    old = replace(PAID, end_to_end="E0", mandate="ALT-1").returned("AC04")
    assert book(DAY, old) == {"Left for you to match": 1}
    matching.assign(Line.objects.get(), erika.contract, today=DAY)
    assert ("return", "80.00") in owed(erika, DAY) and not Mandate.objects.get().is_usable


def test_a_payment_recorded_by_hand_is_not_posted_again_by_its_statement(erika):
    payments.receive(erika.contract, Decimal(80), day=DAY)
    book(NEXT, PAID, PAID)
    assert balance(Account.BANK) == "160.00"


def test_the_bank_account_follows_the_stated_balance_and_a_gap_is_reported(erika):
    days = [camt(DAY + timedelta(n), PAID, opening=Decimal(1000 + 80 * n)) for n in range(3)]
    take(days[2], NEXT)
    assert balance(Account.BANK) == "1240.00"
    assert "probably missing" in str(imports.run(days[0], today=NEXT).warnings[0])
    assert imports.run(days[1], today=NEXT).warnings == ()
    assert balance(Account.BANK) == "1240.00"


def test_a_foreign_currency_is_refused_whole(erika):
    with pytest.raises(Refusal, match="CHF"):
        take(camt(DAY, PAID).replace(b"EUR", b"CHF"), DAY)


def test_the_command_previews_imports_and_names_faulty_rows(erika, tmp_path, capsys):
    path = tmp_path / "statement.csv"
    path.write_bytes(export(DAY, PAID) + b"\n04.02.2025;A;;B;zwei")
    with pytest.raises(CommandError, match="Nothing was imported"):
        call_command("import_file", path)
    assert "Row 3, column “Betrag”" in capsys.readouterr().err
    path.write_bytes(export(DAY, PAID))
    call_command("import_file", path, "--dry-run")
    assert "Transactions matched: 1" in capsys.readouterr().out and not Entry.objects.exists()
    call_command("import_file", path)
    assert owed(erika, DAY) == []


@pytest.mark.long
def test_every_public_sample_imports_and_changes_nothing_the_second_time(sound_books, shared):
    paths = [
        path for name in ("camt", "mt940", "bankcsv") for path in shared.glob(f"files/{name}/*")
    ]
    assert len(paths) >= 12
    for path in paths:
        with transaction.atomic():
            first = take(path.read_bytes(), DAY)
            rows = Entry.objects.count(), Statement.objects.count()
            assert "Known already" not in first, path
            assert take(path.read_bytes(), DAY) == {"Known already": sum(first.values())}, path
            assert (Entry.objects.count(), Statement.objects.count()) == rows, path
            transaction.set_rollback(True)
