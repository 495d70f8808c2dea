"""The CSV and xlsx exports of online banking."""

from decimal import Decimal
from itertools import pairwise

from portal.formats.bank import details
from portal.formats.bank import export_columns as c
from portal.formats.bank.export_notes import account_in, balances_in
from portal.formats.results import Balance, Return, Statement, Statements, Transaction
from portal.formats.tables.rows import FaultyRows, Row, Table
from portal.formats.text import fold
from portal.rules.messages import Message
from portal.rules.money import ZERO

LAYOUT = c.LAYOUT

Booking = tuple[Transaction, Decimal | None]  # with the balance after it


def read(table: Table) -> Statements:
    stated_account = account_in(table.notes)
    accounts: dict[str, list[Booking]] = {}
    for row in table.rows:
        if row.get(c.BOOKED) is False or c.NOT_BOOKED.search(fold(row.get(c.STATUS, ""))):
            continue
        account = row.get(c.ACCOUNT, stated_account)
        bookings = accounts.setdefault(details.iban(account) or account, [])
        bookings.append((_transaction(table, row), row.get(c.BALANCE)))
    stated = balances_in(table.notes) if len(accounts) < 2 else (None, None)
    statements = tuple(
        _statement(account, _oldest_first(bookings), *stated)
        for account, bookings in (accounts or {stated_account: []}).items()
    )
    return Statements(statements, table.warnings)


def _statement(
    account: str, bookings: list[Booking], opening: Balance | None, closing: Balance | None
) -> Statement:
    if bookings:
        (first, after_first), (last, after_last) = bookings[0], bookings[-1]
        if after_first is not None and after_last is not None:
            opening = Balance(after_first - first.amount, first.booking_date)
            closing = Balance(after_last, last.booking_date)
    return Statement(
        format="table",
        account=account,
        opening=opening,
        closing=closing,
        transactions=tuple(transaction for transaction, _ in bookings),
    )


def _oldest_first(bookings: list[Booking]) -> list[Booking]:
    """Most banks list the newest first. Within one day, only the balances can tell."""

    def in_order(ordered: list[Booking]) -> tuple[int, int]:
        pairs = list(pairwise(ordered))
        return (
            sum(a.booking_date <= b.booking_date for (a, _), (b, _) in pairs),
            sum(old is not None and old + b.amount == new for (_, old), (b, new) in pairs),
        )

    return max(bookings, bookings[::-1], key=in_order)


def _transaction(table: Table, row: Row) -> Transaction:
    booking_date, value_date, amount = row.get(c.BOOKED), row.get(c.VALUED), _amount(row)
    if not booking_date or amount is None:
        column = c.AMOUNT if booking_date else c.BOOKED
        raise FaultyRows(table.problem(row, column, Message("A value is missing.")))
    told = details.details_in(row.get(c.REMITTANCE, ""))
    returned = _return(row, amount)
    sides = [row.get(c.PAYER), row.get(c.PAYEE)]
    party, other = sides if amount > 0 else sides[::-1]
    has_both_sides = c.PAYER in table.headings and c.PAYEE in table.headings
    return Transaction(
        booking_date=booking_date,
        value_date=value_date or booking_date,
        amount=amount,
        currency=row.get(c.CURRENCY, "EUR"),
        counterparty_name=row.get(c.NAME) or party or (not has_both_sides and other) or told.name,
        counterparty_iban=details.iban(row.get(c.IBAN, "")) or told.iban,
        remittance=told.remittance,
        end_to_end_id=details.reference(row.get(c.END_TO_END, "")) or told.end_to_end_id,
        mandate_reference=details.reference(row.get(c.MANDATE, "")) or told.mandate_reference,
        batch_id=details.reference(row.get(c.BATCH, "")) or told.batch_id,
        returned=returned,
    )


def _amount(row: Row) -> Decimal | None:
    if c.DEBIT in row or c.CREDIT in row:
        return abs(row.get(c.CREDIT, ZERO)) - abs(row.get(c.DEBIT, ZERO))
    if c.AMOUNT in row and c.SIGN in row:
        return row[c.SIGN] * abs(row[c.AMOUNT])
    return row.get(c.AMOUNT)


def _return(row: Row, amount: Decimal) -> Return | None:
    text = row.get(c.REMITTANCE, "")
    # Without a column for it, the kind of booking is at the start of the text.
    kind = row.get(c.POSTING, text)[:40]
    if amount >= 0 or not (row.get(c.ORIGINAL) or details.names_a_return(kind)):
        return None
    return details.returned(
        amount=amount,
        text=text,
        original=abs(row.get(c.ORIGINAL, ZERO)),
        charges=abs(row.get(c.CHARGES, ZERO)),
    )
