"""ISO 20022 camt.052 (report), camt.053 (statement) and camt.054 (notification)."""

import re
from collections.abc import Iterator
from dataclasses import dataclass
from decimal import Decimal

from portal.formats.bank import details
from portal.formats.bank.elements import Element, Fields, parse
from portal.formats.results import Balance, Return, Statement, Statements, Transaction
from portal.formats.text import excerpt
from portal.rules.messages import Message, Refusal

OPENING = re.compile(r"\s*<[?!A-Za-z]")
FORMATS = {"Rpt": "camt.052", "Stmt": "camt.053", "Ntfctn": "camt.054"}
PART_AMOUNTS = ["Amt", "AmtDtls/TxAmt/Amt", "AmtDtls/InstdAmt/Amt", "AmtDtls/CntrValAmt/Amt"]
CHARGES = ["Chrgs/TtlChrgsAndTaxAmt", "Chrgs/Rcrd/Amt", "Chrgs/Amt"]
TRANSFERS = {"RCDT", "ICDT", "RRCT", "IRCT"}


@dataclass(frozen=True, slots=True)
class Part:
    fields: Fields
    batch_id: str


def read(text: str) -> Statements:
    root = parse(text)
    warnings: list[Message] = []
    statements = tuple(
        _statement(element, warnings)
        for message in root.iter("BkToCstmrAcctRpt", "BkToCstmrStmt", "BkToCstmrDbtCdtNtfctn")
        for element in message.iterchildren(*FORMATS)
    )
    if not statements:
        raise Refusal("This XML file holds no bank statement (camt.052, camt.053 or camt.054).")
    return Statements(statements, tuple(warnings))


def _statement(element: Element, warnings: list[Message]) -> Statement:
    account = Fields(element.find("Acct")).text("Id/IBAN", "Id/Othr/Id")
    account = details.iban(account) or account
    balances: dict[str, list[Balance]] = {}
    for fields in map(Fields, element.iterchildren("Bal")):
        code = fields.text("Tp/CdOrPrtry/Cd", "Tp/Cd")
        try:
            balance = Balance(fields.signed_amount(), fields.day("Dt"))
        except Refusal as refusal:
            warnings.append(Message("The balance cannot be read: {cause}", cause=refusal.message))
        else:
            balances.setdefault(code, []).append(balance)
    # The pages of a long statement begin and end with interim balances.
    interim = balances.get("ITBD", [])
    opening = balances.get("OPBD") or balances.get("PRCD")
    closing = balances.get("CLBD")
    if not opening and len(interim) > (0 if closing else 1):
        opening = interim
    if not closing and len(interim) > (1 if opening is interim else 0):
        closing = interim
    return Statement(
        format=FORMATS[element.tag],
        account=account,
        opening=opening[0] if opening else None,
        closing=closing[-1] if closing else None,
        transactions=tuple(
            transaction
            for entry in element.iterchildren("Ntry")
            for transaction in _transactions(entry, account, warnings)
        ),
    )


def _transactions(element: Element, account: str, warnings: list[Message]) -> Iterator[Transaction]:
    entry = Fields(element, skip="NtryDtls")
    status = entry.text("Sts", "Sts/Cd", "Sts/Prtry").upper()
    if status in ("PDNG", "INFO", "FUTR"):
        return
    if status not in ("BOOK", ""):
        raise entry.fault(Message("The status “{value}” is not known.", value=excerpt(status)))
    amount = entry.signed_amount()
    parts = list(_parts(element)) or [Part(Fields(None), "")]
    amounts = [amount] if len(parts) == 1 else _split(parts, amount)
    if amounts is None:
        warnings.append(
            Message(
                "The parts of the batch in line {line} do not add up to {amount}. "
                "It was kept as one sum.",
                line=entry.line,
                amount=abs(amount),
            )
        )
        parts, amounts = [Part(Fields(None), parts[0].batch_id)], [amount]
    for part, share in zip(parts, amounts, strict=True):
        yield _transaction(entry, part, amount=share, account=account, alone=len(parts) == 1)


def _parts(entry: Element) -> Iterator[Part]:
    for batch in entry.iterchildren("NtryDtls"):
        batch_id = Fields(batch.find("Btch")).text("PmtInfId")
        for element in batch.findall("TxDtls") or [batch]:
            fields = Fields(element)
            yield Part(fields, fields.text("Refs/PmtInfId") or batch_id)


def _split(parts: list[Part], amount: Decimal) -> list[Decimal] | None:
    """Each part's share. Banks differ in where they put it, and whether it includes charges."""
    sign = -1 if amount < 0 else 1
    for with_charges in (False, True):
        for path in PART_AMOUNTS:
            shares = []
            for fields in (part.fields for part in parts):
                share = fields.amount(path, *PART_AMOUNTS, "Btch/TtlAmt")
                if share is None:
                    return None
                charges = (with_charges and fields.amount(*CHARGES)) or 0
                shares.append((fields.sign() or sign) * share - charges)
            if sum(shares) == amount:
                return shares
    return None


def _transaction(
    entry: Fields, part: Part, *, amount: Decimal, account: str, alone: bool
) -> Transaction:
    fields = part.fields
    booking_date = entry.day("BookgDt") or entry.day("ValDt")
    if booking_date is None:
        raise entry.fault(Message("The booking date is missing."))
    remittance = " ".join(
        fields.texts("RmtInf/Ustrd")
        + fields.texts("RmtInf/Strd/CdtrRefInf/Ref")
        + fields.texts("RmtInf/Strd/AddtlRmtInf")
    )
    notes = f"{fields.text('AddtlTxInf')} {entry.text('AddtlNtryInf')}".strip()
    noted = details.details_in(notes)
    returned = None
    if amount < 0 and _is_return(entry, fields):
        returned = _return(fields, entry if alone else fields, amount, f"{notes} {remittance}")
    name, iban = _counterparty(fields, amount, account, returned=bool(returned))
    return Transaction(
        booking_date=booking_date,
        value_date=entry.day("ValDt") or booking_date,
        amount=amount,
        currency=entry.currency("Amt"),
        counterparty_name=name,
        counterparty_iban=iban,
        remittance=remittance or noted.remittance,
        end_to_end_id=details.reference(fields.text("Refs/EndToEndId")),
        mandate_reference=details.reference(fields.text("Refs/MndtId")),
        batch_id=details.reference(part.batch_id) or noted.batch_id,
        bank_reference=details.reference(
            entry.text("AcctSvcrRef") or fields.text("Refs/AcctSvcrRef")
        ),
        returned=returned,
    )


def _is_return(entry: Fields, fields: Fields) -> bool:
    def code(path: str) -> str:
        return fields.text(f"BkTxCd/{path}") or entry.text(f"BkTxCd/{path}")

    if code("Domn/Fmly/Cd") in TRANSFERS:
        return False
    german_code = code("Prtry/Cd").partition("+")[2][:3]  # as in NRTI+109+9002+914
    return (
        code("Domn/Fmly/SubFmlyCd") == "UPDD"
        or german_code in details.RETURN_CODES
        or fields.has("RtrInf")
    )


def _return(fields: Fields, entry: Fields, amount: Decimal, text: str) -> Return:
    moved = fields.amount("AmtDtls/TxAmt/Amt", "Amt")
    return details.returned(
        amount=amount,
        text=" ".join([*fields.texts("RtrInf/AddtlInf"), text]),
        reason_code=fields.text("RtrInf/Rsn/Cd", "RtrInf/Rsn/Prtry"),
        original=fields.amount("AmtDtls/InstdAmt/Amt")
        or entry.amount("AmtDtls/InstdAmt/Amt")
        or (moved if moved != -amount else None),
        charges=fields.amount(*CHARGES) or entry.amount(*CHARGES),
    )


def _counterparty(
    fields: Fields, amount: Decimal, account: str, *, returned: bool
) -> tuple[str, str]:
    debtor, creditor = (
        (
            fields.text(f"RltdPties/{role}/Nm", f"RltdPties/{role}/Pty/Nm"),
            details.iban(fields.text(f"RltdPties/{role}Acct/Id/IBAN")),
        )
        for role in ("Dbtr", "Cdtr")
    )
    usual, opposite = (creditor, debtor) if amount < 0 else (debtor, creditor)
    # A return keeps the roles of the original payment, though not at every bank.
    comes_back = returned or fields.has("RtrInf")
    return opposite if comes_back and any(opposite) and opposite[1] != account else usual
