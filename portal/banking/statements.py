"""Import bank statements: each booking enters the books once, and is then matched."""

import re
from collections.abc import Callable, Iterator
from dataclasses import dataclass
from datetime import date

from django.db import transaction
from django.db.models import QuerySet

from portal.banking import balances, booking, duplicates, files, matching, recognition
from portal.banking.models import Line, Statement
from portal.formats import results
from portal.ledger import journal
from portal.ledger.journal import credit, debit
from portal.ledger.models import Account, Item
from portal.rules.messages import Message, Refusal

# These give a balance in the middle of the day, if any.
INTERIM_FORMATS = {"camt.052", "camt.054"}


@dataclass(frozen=True, kw_only=True)
class Outcome:
    """The counts and warnings of one statement import."""

    matched: int
    returned: int
    unmatched: int
    known: int
    warnings: list[Message]
    posted: QuerySet[Item]  # on customers' accounts


@transaction.atomic
def take_in(
    content: results.Statements,
    *,
    today: date,
    by_id: int | None = None,
    before_returns: Callable[[QuerySet[Item]], None] | None = None,
) -> Outcome:
    """Import statements: book the new lines, match them, and reconcile the balances.

    `before_returns` is given the payments, and can place them before a return's letter counts them.
    """
    own_iban = files.lock().iban
    if foreign := next((each for each in content.transactions if each.currency != "EUR"), None):
        raise Refusal(
            "The books are kept in euros, but a booking of {day} is in {currency}.",
            day=foreign.booking_date,
            currency=foreign.currency[:10],
        )
    fresh: list[Line] = []
    accounts = set()
    for source in content.statements:
        statement = _statement(source, own_iban)
        accounts.add(statement.account or own_iban)
        lines, replaced = _store(statement, source, by_id=by_id)
        matching.settle_payments(lines)
        fresh = [line for line in fresh if line not in replaced] + lines
    posted = Item.objects.filter(match__line__statement__in={line.statement for line in fresh})
    if before_returns and any(line.is_return for line in fresh):
        before_returns(posted.all())
    returned = matching.settle_rest(fresh, today=today)
    warnings = [
        Message("Account {account} is not the one in the supplier's details.", account=account)
        for account in sorted(accounts - {own_iban})
    ]
    for account in sorted(accounts):
        warnings += balances.reconcile(account, own_iban=own_iban)
    unmatched = sum(bool(line.open_amount) for line in fresh)
    return Outcome(
        matched=len(fresh) - unmatched - returned,
        returned=returned,
        unmatched=unmatched,
        known=sum(bool(each.amount) for each in content.transactions) - len(fresh),
        warnings=warnings,
        posted=posted,
    )


def _statement(source: results.Statement, own_iban: str) -> Statement:
    closing = source.closing
    is_final = closing and source.format not in INTERIM_FORMATS
    return Statement(
        format=source.format,
        account=_account(source.account, own_iban),
        opening=source.opening.amount if source.opening else None,
        closing=closing.amount if closing else None,
        closing_date=closing.day if closing and is_final else None,
    )


def _account(name: str, own_iban: str) -> str:
    """Return the IBAN for a statement's account name, where it can be worked out.

    MT940 and some exports name an account by bank code and number, or by number alone.
    """
    name = name.replace(" ", "").removesuffix("EUR")
    number = name.rpartition("/")[2]
    if number == own_iban or (number.isdigit() and number.zfill(10) == own_iban[-10:]):
        return own_iban
    if found := re.fullmatch(r"([0-9]{8})/([0-9]{1,10})", name):
        bban = found[1] + found[2].zfill(10)
        return f"DE{98 - int(bban + '131400') % 97:02}{bban}"  # ISO 13616, with 1314 for DE
    return name[:70]


def _store(
    statement: Statement, source: results.Statement, *, by_id: int | None
) -> tuple[list[Line], list[Line]]:
    """Save and post a statement's new lines. Return them, and the batch totals they replace."""
    lines = [_line(statement, each) for each in source.transactions if each.amount]
    fresh, replaced = duplicates.sift(statement, list(_less_what_is_booked(lines)))
    same_balance = Statement.objects.filter(
        account=statement.account, closing_date=statement.closing_date
    )
    if fresh or (statement.closing_date and not same_balance.exists()):
        statement.save()
    for total in replaced:
        booking.move(total, total.amount, to=Account.BANK, text=Message("Replaced by its parts"))
        Line.objects.filter(pk=total.pk).update(is_replaced=True)
    for line in fresh:
        line.open_amount = line.amount
        line.entry = journal.post(
            [debit(Account.BANK, line.amount), credit(Account.CLEARING, line.amount)],
            contract_id=None,
            day=line.booking_date,
            text=Message("Bank: {name} {text}", name=line.counterparty_name, text=line.remittance),
            by_id=by_id,
        )
        line.save()
    return fresh, replaced


def _less_what_is_booked(lines: list[Line]) -> Iterator[Line]:
    """Yield the lines, less what has already been booked of our own files.

    Those come as one sum, as single payments, or as both in either order.
    """
    summed = set()
    for line in lines:
        if instruction := recognition.instruction_of(line):
            earlier = instruction.line
            is_part = earlier and earlier.file_id and instruction.amount == line.amount
            if not (earlier and is_part and earlier.booking_date == line.booking_date):
                yield line
        elif (file := recognition.file_of(line)) and file not in summed:
            summed.add(file)
            line.amount -= recognition.booked_singly(file)
            line.file = file
            if line.amount:
                yield line
        else:
            yield line


def _line(statement: Statement, source: results.Transaction) -> Line:
    returned = source.returned
    return Line(
        statement=statement,
        booking_date=source.booking_date,
        value_date=source.value_date,
        amount=source.amount,
        counterparty_name=source.counterparty_name,
        counterparty_iban=source.counterparty_iban,
        remittance=source.remittance,
        end_to_end_id=source.end_to_end_id,
        mandate_reference=source.mandate_reference,
        batch_id=source.batch_id,
        bank_reference=source.bank_reference,
        is_return=returned is not None,
        reason_code=returned.reason_code if returned else "",
        original_amount=returned.original_amount if returned else None,
    )
