"""Find our own debits and refunds in what the bank reports, whatever the format leaves out."""

import re
from datetime import timedelta
from decimal import Decimal

from django.db.models import QuerySet, Sum

from portal.banking import files
from portal.banking.models import BankFile, Instruction, Line
from portal.rules.money import ZERO

Status = Instruction.Status
# A bank books a file on its day, or some days later if it was handed in late.
EARLY, LATE = timedelta(days=3), timedelta(days=10)


def instruction_of(line: Line) -> Instruction | None:
    """Return the debit or refund that this line books or takes back, if any."""
    known = Instruction.objects.select_related("item__contract", "line")
    if quoted := [file + number for file, number in _references(line) if number]:
        return known.filter(reference=quoted[0]).first()
    if line.end_to_end_id:  # someone else's
        return None
    if line.is_return:
        return _returned(line, known.filter(status__in=[Status.PENDING, Status.BOOKED]))
    if line.mandate_reference:
        same = known.filter(mandate__reference=line.mandate_reference, amount=line.amount)
        near = same.filter(file__in=_files_near(line)).exclude(status=Status.RELEASED)
        return near.filter(line=None).first() or near.first()
    return None


def file_of(line: Line) -> BankFile | None:
    """Return the file that this line books as one sum, if any."""
    if line.is_return:
        return None
    kind = BankFile.Kind.DEBITS if line.amount > 0 else BankFile.Kind.REFUNDS
    ours = BankFile.objects.filter(kind=kind, discarded_date=None).defer("content")
    if quoted := [file for file, _ in _references(line)]:
        candidates = ours.filter(reference=quoted[0])
    elif line.names_nobody and not line.end_to_end_id:
        candidates = ours.filter(pk__in=_files_near(line), total__gte=abs(line.amount))
    else:
        return None
    fitting = [file for file in candidates if _total(carried_out(file)) == line.amount]
    unbooked = (file for file in fitting if carried_out(file).filter(line=None).exists())
    return next(unbooked, fitting[0] if fitting else None)


def carried_out(file: BankFile) -> QuerySet[Instruction]:
    """Return a file's instructions, except those that were released."""
    return file.instructions.exclude(status=Status.RELEASED)


def booked_singly(file: BankFile) -> Decimal:
    """Return the sum of a file's instructions that the bank has booked one by one."""
    return _total(file.instructions.filter(line__isnull=False, line__file=None))


def _returned(line: Line, known: QuerySet[Instruction]) -> Instruction | None:
    if line.mandate_reference:
        debits = known.filter(mandate__reference=line.mandate_reference)
    else:
        debits = known.filter(account__iban=line.counterparty_iban, amount__gt=0)
    debits = debits.filter(
        amount=line.original_amount or -line.amount,
        file__execution_date__lte=line.booking_date + EARLY,
    )
    # Instalments are all alike, so only one that has just been collected is certain.
    recent = list(debits.filter(file__in=_files_near(line))[:2])
    return recent[0] if len(recent) == 1 else None


def _references(line: Line) -> list[tuple[str, str]]:
    texts = (line.end_to_end_id, line.remittance, line.batch_id)
    return re.findall(files.REFERENCE, " ".join("".join(text.split()) for text in texts).upper())


def _files_near(line: Line) -> QuerySet[BankFile]:
    day = line.booking_date
    return BankFile.objects.filter(execution_date__range=(day - LATE, day + EARLY))


def _total(instructions: QuerySet[Instruction]) -> Decimal:
    return instructions.aggregate(total=Sum("amount"))["total"] or ZERO
