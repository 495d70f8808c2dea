"""A Buchungsstapel: header version 700, format version 13, in Windows-1252."""

import re
from collections.abc import Iterable
from dataclasses import dataclass
from datetime import date, datetime
from decimal import Decimal

from anyascii import anyascii

from portal.formats.datev.columns import HEADINGS
from portal.rules.periods import Period
from portal.rules.portions import portions

MOST_ROWS = 99_999
ENCODING = "cp1252"


@dataclass(frozen=True, kw_only=True)
class Header:
    adviser_number: int
    client_number: int
    account_digits: int
    year_date: date  # the first day of the financial year
    period: Period
    created_at: datetime


@dataclass(frozen=True, kw_only=True)
class Booking:
    amount: Decimal  # positive debits `account` and credits `contra_account`
    account: int
    contra_account: int
    key: str
    day: date
    voucher: str
    text: str


def write(header: Header, bookings: Iterable[Booking]) -> list[bytes]:
    top = [_header(header), ";".join(HEADINGS)]
    files = list(portions(map(_row, bookings), MOST_ROWS)) or [[]]
    return ["\r\n".join([*top, *rows, ""]).encode(ENCODING) for rows in files]


def _header(header: Header) -> str:
    first, last = header.period.first, header.period.last
    return (
        f'"EXTF";700;21;"Buchungsstapel";13;{header.created_at:%Y%m%d%H%M%S}000;;"RE";"";"";'
        f"{header.adviser_number};{header.client_number};{header.year_date:%Y%m%d};"
        f'{header.account_digits};{first:%Y%m%d};{last:%Y%m%d};"Stromabrechnung";"";1;0;0;"EUR";;'
        '"";;;"";;;"";""'
    )


def _row(booking: Booking) -> str:
    cells = {
        "Umsatz (ohne Soll/Haben-Kz)": f"{abs(booking.amount):.2f}".replace(".", ","),
        "Soll/Haben-Kennzeichen": _text("S" if booking.amount > 0 else "H", 1),
        "WKZ Umsatz": _text("EUR", 3),
        "Konto": str(booking.account),
        "Gegenkonto (ohne BU-Schlüssel)": str(booking.contra_account),
        "BU-Schlüssel": _text(booking.key, 4),
        "Belegdatum": f"{booking.day:%d%m}",
        "Belegfeld 1": _text(re.sub(r"[^A-Za-z0-9$&%*+\-/]", "", booking.voucher), 36),
        "Buchungstext": _text(booking.text, 60),
        "Festschreibung": "0",  # left empty, DATEV would lock the batch on import
    }
    return ";".join(cells.get(heading, "") for heading in HEADINGS)


def _text(value: str, length: int) -> str:
    """On one line, and with no first character that a spreadsheet takes for a formula."""
    known = "".join(
        char if char.isprintable() and char.encode(ENCODING, "ignore") else anyascii(char)
        for char in " ".join(value.split())
    )
    plain = re.sub(r"[\x00-\x1f\x7f]", "", known).lstrip("=+-@ ")
    return '"' + plain[:length].replace('"', '""') + '"'
