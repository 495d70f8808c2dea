"""Detect bookings that were imported before, in whatever format.

Banks give no identifier that holds across formats, and two real payments can look the same. So each
known line matches at most one line of a new statement: if the statement has two equal lines and we
know one, the other is new.
"""

import re
from collections import defaultdict
from collections.abc import Iterator, Sequence
from decimal import Decimal
from difflib import SequenceMatcher

from django.db.models import Q

from portal.banking import references
from portal.banking.models import Line, Statement
from portal.formats.text import fold

ALIKE = 0.7


def sift(statement: Statement, lines: Sequence[Line]) -> tuple[list[Line], list[Line]]:
    """Return the lines that are new, and the known batch totals that they replace."""
    known = _known(statement, lines)
    fresh = _without_known(lines, known)
    replaced = []
    # A batch is one sum in one format, and its parts in another.
    for parts in _batches(fresh):
        if total := next((line for line in known.values() if _is_sum_of(line, parts)), None):
            del known[total.pk]
            if total.open_amount == total.amount:
                replaced.append(total)
            else:
                fresh = _without(fresh, parts)
    for parts in _batches(list(known.values())):
        total = next((line for line in fresh if _is_sum_of(line, parts)), None)
        # Parts of our own files have been taken off their sum already.
        if total and not (total.file and parts[0].instructions.exists()):
            fresh = _without(fresh, [total])
    return fresh, replaced


def _known(statement: Statement, lines: Sequence[Line]) -> dict[int, Line]:
    days = {day for line in lines for day in (line.booking_date, line.value_date)}
    if not days:
        return {}
    span = min(days), max(days)
    around = Line.objects.filter(Q(booking_date__range=span) | Q(value_date__range=span))
    return {
        line.pk: line
        for line in around.select_related("statement")
        if _may_overlap(line.statement, statement)
    }


def _may_overlap(one: Statement, other: Statement) -> bool:
    """Return whether two statements can hold the same bookings.

    They cannot if they are of two accounts, or if one carries on where the other stops.
    """
    if one.format == other.format and one.opening != other.opening:
        ends = (one.closing, other.opening), (other.closing, one.opening)
        if any(closing is not None and closing == opening for closing, opening in ends):
            return False
    return _agree(one.account, other.account)


def _without_known(lines: Sequence[Line], known: dict[int, Line]) -> list[Line]:
    """Return the lines that match no known one, and remove the matched ones from `known`.

    Exact copies are paired first.
    """
    for key in (_wording, _amount):
        candidates = defaultdict(list)
        for old in known.values():
            candidates[key(old)].append(old)
        fresh = []
        for line in lines:
            group = candidates[key(line)]
            if twin := next((old for old in group if _is_same(old, line)), None):
                group.remove(twin)
                del known[twin.pk]
            else:
                fresh.append(line)
        lines = fresh
    return fresh


def _wording(line: Line) -> object:
    return line.amount, line.booking_date, line.end_to_end_id, _squashed(line.remittance)


def _amount(line: Line) -> object:
    return line.amount


def _is_same(old: Line, new: Line) -> bool:
    if old.statement.format == new.statement.format:
        fits = old.booking_date == new.booking_date and _agree(
            old.bank_reference, new.bank_reference
        )
    else:  # MT940 need not give a booking date
        fits = old.booking_date == new.booking_date or old.value_date == new.value_date
    if not (fits and _agree(old.counterparty_iban, new.counterparty_iban)):
        return False
    if old.end_to_end_id and new.end_to_end_id:
        return _squashed(old.end_to_end_id) == _squashed(new.end_to_end_id)
    if not (old.counterparty_iban and new.counterparty_iban):
        names = [references.name_words(line.counterparty_name) for line in (old, new)]
        if all(names) and not names[0] & names[1]:
            return False
    return _says_the_same(_squashed(old.remittance), _squashed(new.remittance))


def _says_the_same(one: str, other: str) -> bool:
    """Return whether two remittance texts are the same but for their format.

    Formats cut texts short, add to them and spell umlauts their own way, but keep the digits.
    """
    if _nested(one, other):
        return True
    digits = [re.sub(r"\D", "", text) for text in (one, other)]
    return _nested(*digits) and SequenceMatcher(None, one[:140], other[:140]).ratio() > ALIKE


def _batches(lines: Sequence[Line]) -> Iterator[list[Line]]:
    groups = defaultdict(list)
    for line in lines:
        if name := line.batch_id or line.bank_reference:
            groups[line.booking_date, name].append(line)
    return (parts for parts in groups.values() if len(parts) > 1)


def _is_sum_of(total: Line, parts: Sequence[Line]) -> bool:
    part = parts[0]
    if total.booking_date != part.booking_date or total.end_to_end_id:
        return False
    is_named = total.bank_reference and total.bank_reference == part.bank_reference
    if not (is_named or (total.names_nobody and total.statement.format != part.statement.format)):
        return False
    return total.amount == sum((line.amount for line in parts), Decimal(0))


def _without(lines: Sequence[Line], gone: Sequence[Line]) -> list[Line]:
    unwanted = set(map(id, gone))  # unsaved rows cannot be hashed
    return [line for line in lines if id(line) not in unwanted]


def _agree(one: str, other: str) -> bool:
    return not one or not other or one == other


def _nested(one: str, other: str) -> bool:
    return one in other or other in one


def _squashed(text: str) -> str:
    return re.sub(r"[^a-z0-9]", "", fold(text))
