from datetime import date
from decimal import Decimal

import pytest

from portal.formats.recognise import read
from portal.formats.results import Return, Transaction
from tests.formats.files import OWN, THEIRS, mt940, refusal, warnings
from tests.formats.samples import RETURNED


def only(*fields):
    [transaction] = read(mt940(*fields)).transactions
    return transaction


@pytest.mark.parametrize(
    "data",
    [
        RETURNED,
        RETURNED.replace(b"\n", b"\r\n"),
        RETURNED.replace(b"\n", b"  \n"),
        RETURNED.replace(b"\n", b"@@"),
        b"{1:F01BANKDEFFAXXX}{2:O940}{4:\n" + RETURNED + b"\n-}",
    ],
    ids=["plain", "crlf", "trailing spaces", "at signs", "SWIFT envelope"],
)
def test_a_returned_debit_is_pieced_together_from_wrapped_subfields(data):
    result = read(data)
    assert (result.statements[0].account, result.warnings) == (OWN, ())
    assert result.transactions == [
        Transaction(
            booking_date=date(2026, 1, 2),
            value_date=date(2026, 1, 2),
            amount=Decimal(-83),
            counterparty_name="Erika Muster",
            counterparty_iban=THEIRS,
            remittance="Abschlag Januar Vertrag 4711",
            end_to_end_id="ABSCHLAG-2026-01-0000042",
            mandate_reference="M-1",
            batch_id="LAUF-9",
            bank_reference="B-7",
            returned=Return(reason_code="AC04", original_amount=80, charges=3),
        )
    ]


@pytest.mark.parametrize(
    ("digits", "booking_date", "value_date"),
    [
        ("2601011230", date(2025, 12, 30), date(2026, 1, 1)),
        ("2512310102", date(2026, 1, 2), date(2025, 12, 31)),
        ("2602300302", date(2026, 3, 2), date(2026, 2, 28)),
        ("260105", date(2026, 1, 5), date(2026, 1, 5)),
    ],
)
def test_dates_cross_the_year_and_end_with_the_month(digits, booking_date, value_date):
    found = only(f":61:{digits}C1,NTRF")
    assert (found.booking_date, found.value_date) == (booking_date, value_date)


@pytest.mark.parametrize(
    ("mark", "sign"), [("C", 1), ("CR", 1), ("D ", -1), ("RC", -1), ("RD", 1), ("RCR", -1)]
)
def test_a_reversal_turns_the_sign(mark, sign):
    assert only(f":61:260105{mark}7,5NTRFNONREF").amount == sign * Decimal("7.50")


def test_a_wrapped_time_does_not_begin_a_field():
    found = only(":61:260105C1,NTRF", ":86:166?20SVWZ+um 10", ":20:30 Uhr?32Erika")
    assert (found.remittance, found.counterparty_name) == ("um 10:20:30 Uhr", "Erika")


def test_free_text_and_slashed_tags_are_read():
    assert only(":61:260105C1,NTRF", ":86:Abschlag", "Januar").remittance == "Abschlag Januar"
    found = only(":61:260105C1,NTRF", f":86:/IBAN/{THEIRS}/NAME/Erika/REMI/Strom/EREF/E1")
    assert (found.counterparty_iban, found.remittance, found.end_to_end_id) == (
        THEIRS,
        "Strom",
        "E1",
    )


def test_the_fee_for_a_return_is_no_return():
    assert only(":61:260105D3,NCHG", ":86:808?00ENTGELT RUECKLASTSCHRIFT").returned is None


def test_twins_and_several_statements_are_all_kept():
    page = mt940(
        ":61:260105C80,NTRF", ":61:260105C80,NTRF", closing=":62F:C260105EUR260,\n:86:Hi\n"
    )
    assert [len(s.transactions) for s in read(page + page).statements] == [2, 2]


def test_each_account_and_page_under_one_reference_keeps_its_own_texts():
    fields = [":61:260105C1,NTRF", ":86:eins", ":62M:C260105EUR101,", ":86:Werbung"]
    fields += [":60M:C260105EUR101,", ":61:260105C1,NTRF", ":86:zwei", ":62F:C260105EUR102,"]
    fields += [f":25:{THEIRS}", ":60F:C260105EUR99,", ":61:260105C1,NTRF", ":86:drei"]
    found = {
        s.account: [t.remittance for t in s.transactions] for s in read(mt940(*fields)).statements
    }
    assert found == {OWN: ["eins", "zwei"], THEIRS: ["drei"]}


def test_a_statement_without_its_end_is_warned_of():
    assert "cut off" in warnings(read(mt940(":61:260105C1,NTRF", closing="")))


@pytest.mark.parametrize("booking", ["261305C1,", "260105X1,", "260105C1.000,00", "260105C1,234"])
def test_an_unreadable_booking_is_refused_with_its_line(booking):
    assert refusal(mt940(f":61:{booking}")).startswith("Line 5: the field")


def test_provisional_transactions_are_refused():
    assert "MT942" in refusal(b":20:A\n:25:1/2\n:34F:EURD0,\n:61:260105C1,NTRF")
