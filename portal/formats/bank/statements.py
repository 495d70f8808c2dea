"""What holds for statements of every format."""

from collections import defaultdict
from collections.abc import Iterable, Iterator, Sequence
from dataclasses import replace
from datetime import date
from decimal import Decimal

from portal.formats.results import Statement, Statements, Transaction
from portal.formats.text import excerpt
from portal.rules.messages import Message
from portal.rules.money import ZERO

Entry = tuple[str, date, str]  # account, booking date and the bank's reference


def total(transactions: Iterable[Transaction]) -> Decimal:
    return sum((transaction.amount for transaction in transactions), ZERO)


def checked(result: Statements) -> Statements:
    """Adds a warning for each statement that does not add up or is not in euros."""
    warnings = [warning for statement in result.statements for warning in _doubts(statement)]
    return replace(result, warnings=tuple(dict.fromkeys([*result.warnings, *warnings])))


def _doubts(statement: Statement) -> Iterator[Message]:
    if statement.opening and statement.closing:
        reached = statement.opening.amount + total(statement.transactions)
        if reached != statement.closing.amount:
            yield Message(
                "The transactions lead to a balance of {reached}, but the statement says {stated}.",
                reached=reached,
                stated=statement.closing.amount,
            )
    for currency in sorted({each.currency for each in statement.transactions} - {"EUR"}):
        yield Message("Some amounts are in {currency}, not in euros.", currency=excerpt(currency))


def joined(files: Sequence[Statements]) -> Statements:
    """The statements of one archive, with each booking once.

    Banks book a batch as one sum in camt.053 and list its parts in a camt.054 beside it.
    """
    every = [statement for file in files for statement in file.statements]
    notified = _entries(s for s in every if s.format == "camt.054")
    booked = _entries(s for s in every if s.format != "camt.054")
    twice = {e for e in notified.keys() & booked.keys() if total(notified[e]) == total(booked[e])}

    def once(statement: Statement) -> Iterator[Transaction]:
        for transaction in statement.transactions:
            entry = _entry(statement, transaction)
            if entry not in twice:
                yield transaction
            elif statement.format != "camt.054":
                yield from notified[entry] if len(booked[entry]) == 1 else [transaction]

    return Statements(
        tuple(replace(statement, transactions=tuple(once(statement))) for statement in every),
        tuple(warning for file in files for warning in file.warnings),
    )


def _entries(statements: Iterable[Statement]) -> dict[Entry, list[Transaction]]:
    entries = defaultdict(list)
    for statement in statements:
        for transaction in statement.transactions:
            if transaction.bank_reference:
                entries[_entry(statement, transaction)].append(transaction)
    return entries


def _entry(statement: Statement, transaction: Transaction) -> Entry:
    return statement.account, transaction.booking_date, transaction.bank_reference
