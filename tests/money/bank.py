"""A bank for tests. It reads our files as a bank would, and writes statements."""

from dataclasses import dataclass, replace
from datetime import date
from decimal import Decimal
from xml.sax.saxutils import escape

from lxml import etree

from portal import imports

OWN = "DE52000000000012345678"


@dataclass(frozen=True)
class Booking:
    amount: Decimal
    name: str = ""
    iban: str = ""
    text: str = ""
    end_to_end: str = ""
    mandate: str = ""
    batch: str = ""
    reason: str = ""
    original: Decimal | None = None
    parts: tuple["Booking", ...] = ()

    def returned(self, reason="AM04", charge="3.00"):
        amount = -self.amount - Decimal(charge)
        return replace(self, amount=amount, reason=reason, original=abs(self.amount), batch="")


def transfer(amount, text="", name="Erika Mustermann", iban="DE02120300000000202051"):
    return Booking(Decimal(amount), name, iban, text)


def payments_in(file):
    root = etree.fromstring(bytes(file.content))
    found = []
    for each in root.iter("{*}DrctDbtTxInf", "{*}CdtTrfTxInf"):
        sign = 1 if each.tag.endswith("DrctDbtTxInf") else -1
        found.append(
            Booking(
                amount=sign * Decimal(each.findtext(".//{*}InstdAmt")),
                name=each.findtext(".//{*}Nm"),
                iban=each.findtext(".//{*}IBAN"),
                text=each.findtext(".//{*}Ustrd"),
                end_to_end=each.findtext(".//{*}EndToEndId"),
                mandate=each.findtext(".//{*}MndtId") or "",
                batch=root.findtext(".//{*}PmtInfId"),
            )
        )
    return found


def one_sum(parts, *, detailed=False):
    total = sum(part.amount for part in parts)
    return Booking(total, batch=parts[0].batch, parts=tuple(parts) if detailed else ())


def _tag(path, content):
    for name in reversed(path.split("/")):
        content = f"<{name}>{content}</{name}>" if content else ""
    return content


def _amount(amount):
    return f'<Amt Ccy="EUR">{abs(amount):.2f}</Amt>' + _tag(
        "CdtDbtInd", "DBIT" if amount < 0 else "CRDT"
    )


def _details(booking):
    role = "Dbtr" if (booking.amount > 0) != bool(booking.reason) else "Cdtr"
    references = (
        _tag("PmtInfId", booking.batch)
        + _tag("EndToEndId", booking.end_to_end)
        + _tag("MndtId", booking.mandate)
    )
    party = _tag(f"{role}/Pty/Nm", escape(booking.name)) + _tag(f"{role}Acct/Id/IBAN", booking.iban)
    return _tag(
        "TxDtls",
        _tag("Refs", references)
        + _amount(booking.amount)
        + _tag("AmtDtls/InstdAmt/Amt", booking.original)
        + _tag("RltdPties", party)
        + _tag("RmtInf/Ustrd", escape(booking.text))
        + _tag("RtrInf/Rsn/Cd", booking.reason),
    )


def camt(day, *bookings, opening=None, kind="053", reference=""):
    path = {"053": "BkToCstmrStmt/Stmt", "054": "BkToCstmrDbtCdtNtfctn/Ntfctn"}[kind]
    body = _tag("Acct/Id/IBAN", OWN)
    if opening is not None:
        closing = opening + sum(booking.amount for booking in bookings)
        for code, amount in (("OPBD", opening), ("CLBD", closing)):
            body += _tag(
                "Bal", _tag("Tp/CdOrPrtry/Cd", code) + _amount(amount) + _tag("Dt/Dt", day)
            )
    for booking in bookings:
        body += _tag(
            "Ntry",
            _amount(booking.amount)
            + _tag("Sts/Cd", "BOOK")
            + _tag("BookgDt/Dt", day)
            + _tag("AcctSvcrRef", reference)
            + _tag("NtryDtls", "".join(map(_details, booking.parts or [booking]))),
        )
    namespace = f"urn:iso:std:iso:20022:tech:xsd:camt.{kind}.001.08"
    return f'<Document xmlns="{namespace}">{_tag(path, body)}</Document>'.encode()


def _comma(amount):
    return f"{amount:.2f}".replace(".", ",")


def mt940(day, *bookings, opening=0):
    def balance(amount):
        return f"{'D' if amount < 0 else 'C'}{day:%y%m%d}EUR{_comma(abs(amount))}"

    lines = [":20:START", ":25:00000000/12345678", ":28C:1/1", f":60F:{balance(opening)}"]
    for each in bookings:
        tags = {
            "EREF": each.end_to_end,
            "KREF": each.batch,
            "MREF": each.mandate,
            "OAMT": each.original and _comma(each.original),
            "SVWZ": f"{each.text} {each.reason}".strip(),
        }
        text = "".join(f"{tag}+{value} " for tag, value in tags.items() if value).strip()
        pieces = "".join(
            f"?{20 + n}{text[27 * n : 27 * n + 27]}" for n in range(len(text) // 27 + 1)
        )
        side, code = "D" if each.amount < 0 else "C", "109" if each.reason else "166"
        lines += [
            f":61:{day:%y%m%d}{day:%m%d}{side}R{_comma(abs(each.amount))}NTRFNONREF",
            f":86:{code}?00BUCHUNG{pieces}?31{each.iban}?32{each.name[:27]}",
        ]
    closing = opening + sum(each.amount for each in bookings)
    return "\r\n".join([*lines, f":62F:{balance(closing)}", "-"]).encode()


def export(day, *bookings):
    rows = ["Buchungstag;Name Zahlungsbeteiligter;IBAN Zahlungsbeteiligter;Verwendungszweck;Betrag"]
    rows += [f"{day:%d.%m.%Y};{b.name};{b.iban};{b.text};{_comma(b.amount)}" for b in bookings]
    return "\n".join(rows).encode()


def take(data, today):
    """Import it, and return the counts by their English labels."""
    report = imports.run(data, today=today)
    assert report.is_saved, report.problems
    return {str(label): count for label, count in report.counts if count}


def book(day: date, *bookings):
    return take(camt(day, *bookings), day)
