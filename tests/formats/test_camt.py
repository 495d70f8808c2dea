from datetime import date
from decimal import Decimal

import pytest

from portal.formats.recognise import read
from portal.formats.results import Return, Transaction
from tests.formats.files import (
    OWN,
    THEIRS,
    amount,
    balance,
    camt,
    entry,
    refusal,
    tag,
    warnings,
    zipped,
)
from tests.formats.samples import BATCH, REASON


def amounts(data):
    return [str(transaction.amount) for transaction in read(data).transactions]


@pytest.mark.parametrize("kind", ["052", "053", "054"])
@pytest.mark.parametrize(
    ("version", "status", "name"), [("02", "BOOK", "Nm"), ("08", "<Cd>BOOK</Cd>", "Pty/Nm")]
)
def test_a_payment_has_the_same_facts_in_every_version(kind, version, status, name):
    part = (
        tag("Refs", tag("EndToEndId", "E-1") + tag("MndtId", "M-1"))
        + tag(
            "RltdPties", tag(f"Dbtr/{name}", "Müller &amp; Söhne") + tag("DbtrAcct/Id/IBAN", THEIRS)
        )
        + tag("RmtInf", tag("Ustrd", "Abschlag") + tag("Ustrd", "Dezember"))
    )
    booked = entry(
        "80", part, status=status, more=tag("AcctSvcrRef", "B1"), batch=tag("Btch/PmtInfId", "P-1")
    )
    data = camt(
        balance("PRCD", "-30"), balance("CLBD", "50"), booked, version=f"{kind}.001.{version}"
    )
    result = read(data)
    [statement] = result.statements
    assert (statement.account, statement.opening.amount, statement.closing.amount) == (OWN, -30, 50)
    assert result.warnings == ()
    assert result.transactions == [
        Transaction(
            booking_date=date(2026, 12, 3),
            value_date=date(2026, 12, 4),
            amount=Decimal(80),
            counterparty_name="Müller & Söhne",
            counterparty_iban=THEIRS,
            remittance="Abschlag Dezember",
            end_to_end_id="E-1",
            mandate_reference="M-1",
            batch_id="P-1",
            bank_reference="B1",
        )
    ]


def test_a_batch_is_split_and_pending_entries_are_left_out():
    data = camt(BATCH, entry("5", status="PDNG"), entry("6", status="<Cd>INFO</Cd>"))
    assert amounts(data) == ["329.56", "100.00"]


def test_a_batch_whose_parts_do_not_add_up_stays_one_sum():
    data = camt(entry("429.56", amount("329.56"), amount("99.00")))
    assert amounts(data) == ["429.56"]
    assert "do not add up" in warnings(read(data))


def test_a_batch_of_returns_is_split_with_each_part_s_charges():
    parts = [tag("AmtDtls/TxAmt/Amt", n) + tag("Chrgs/Amt", "3") + REASON for n in ("80", "50")]
    found = read(camt(entry("-136", *parts))).transactions
    assert [(t.amount, t.returned.original_amount) for t in found] == [(-83, 80), (-53, 50)]


@pytest.mark.parametrize(
    "facts", [tag("AmtDtls/InstdAmt/Amt", "80.00"), tag("Chrgs/Rcrd/Amt", "3"), tag("Amt", "80")]
)
def test_a_return_tells_the_debit_from_the_charge(facts):
    parties = tag("RltdPties", tag("Dbtr/Nm", "Erika") + tag("Cdtr/Nm", "Stadtwerke"))
    [found] = read(camt(entry("-83.00", facts + parties + REASON))).transactions
    assert found.returned == Return(reason_code="AC04", original_amount=80, charges=3)
    assert found.counterparty_name == "Erika"


@pytest.mark.parametrize(
    ("signed", "part", "expected"),
    [
        ("-83", tag("BkTxCd/Prtry/Cd", "NRTI+109+9002"), Return()),
        ("-83", tag("BkTxCd/Domn/Fmly/SubFmlyCd", "UPDD"), Return()),
        ("83", REASON, None),
        ("-83", tag("BkTxCd/Domn/Fmly/Cd", "RCDT") + REASON, None),
    ],
)
def test_only_a_direct_debit_that_is_taken_back_is_a_return(signed, part, expected):
    assert read(camt(entry(signed, part))).transactions[0].returned == expected


def test_a_wrong_balance_and_a_foreign_currency_are_warned_of():
    data = camt(balance("OPBD", "0"), balance("CLBD", "9"), entry("8")).replace(b"EUR", b"CHF")
    assert "8.00, but the statement says 9.00" in warnings(read(data))
    assert "in CHF" in warnings(read(data))


def test_a_broken_balance_does_not_cost_the_transactions():
    result = read(camt(balance("CLBD", "acht"), entry("8")))
    assert (result.statements[0].closing, len(result.transactions)) == (None, 1)
    assert "balance cannot be read" in warnings(result)


def test_a_later_page_runs_between_interim_balances():
    [page] = read(camt(balance("ITBD", "1"), balance("ITBD", "9"), entry("8"))).statements
    assert (page.opening.amount, page.closing.amount) == (1, 9)


def test_a_batch_in_both_statement_and_notification_of_one_archive_counts_once():
    as_sum = entry("429.56", more=tag("AcctSvcrRef", "B1"))
    files = {
        "a.xml": camt(as_sum, entry("-7")),
        "b.xml": camt(BATCH, entry("1"), version="054.001.08"),
        "c.pdf": b"%PDF-1.7",
        "__MACOSX/._a.xml": b"\0\5",
    }
    assert amounts(zipped(files)) == ["329.56", "100.00", "-7.00", "1.00"]


@pytest.mark.parametrize(
    ("data", "cause"),
    [
        (camt(entry("8"))[:-20], "cut off in line 2"),
        (camt(entry("NaN")), "Line 2: “NaN” is not a number."),
        (camt(entry("8")).replace(b"CRDT", b"?"), "credit or debit"),
        (camt(entry("8", status="WHAT")), "status “WHAT”"),
        (b'<!DOCTYPE a [<!ENTITY b "c">]><a>&b;</a>', "DOCTYPE"),
        (b"<Document><CstmrDrctDbtInitn/></Document>", "no bank statement"),
        (zipped({"good.xml": camt(), "bad.xml": b"<a"}), "In bad.xml: The XML is damaged"),
    ],
    ids=lambda value: value if isinstance(value, str) else "",
)
def test_a_faulty_file_is_refused_with_its_cause(data, cause):
    assert cause in refusal(data)
