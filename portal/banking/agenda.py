"""The day's routine with money, and what the worklist says about files for the bank."""

from datetime import date
from functools import partial

from django.db.models import Exists, Min, OuterRef

from portal.banking import collecting, files, refunds
from portal.banking.models import BankFile, Instruction
from portal.contracts import signing
from portal.contracts.models import Contract
from portal.ledger import payments
from portal.ledger.models import Item
from portal.rules import deadlines
from portal.rules.calendars import TARGET
from portal.rules.messages import Message
from portal.supplier import worklist
from portal.supplier.chores import for_each, has
from portal.supplier.models import Supplier

WARNING_DAYS = 5  # TARGET days before a debit, and after a file's day without a booking
REFUND_DAYS = 2  # for the transfer to arrive


def use_credits(today: date) -> None:
    """A credit pays what has fallen due. After the last bill, it goes back to the customer."""
    in_credit = Contract.objects.filter(has(Item.objects.filter(open_amount__lt=0), by="contract"))
    for_each(in_credit, partial(_use_credit, today=today), today=today)


def next_debit_date(today: date) -> date | None:
    coming = collecting.announced(TARGET.add(today, WARNING_DAYS))
    return coming.aggregate(first=Min("debit_date"))["first"]


def update(today: date) -> None:
    _note_files_to_write(today)
    waiting = Instruction.objects.filter(file=OuterRef("pk"), status=Instruction.Status.PENDING)
    for file in BankFile.objects.filter(Exists(waiting)).defer("content"):
        if file.sent_date and TARGET.add(file.execution_date, WARNING_DAYS) < today:
            cause = Message("No statement has shown all of this file yet. Import the statements.")
        elif not file.sent_date and (objections := files.objections(file)):
            cause = Message("{objection} Discard this file.", objection=objections[0])
        else:
            continue
        worklist.add(worklist.Kind.BANK_FILE, file, cause=cause, due_date=today)


def _note_files_to_write(today: date) -> None:
    supplier = Supplier.get_or_none()
    if supplier is None:
        return
    tasks = []
    if day := next_debit_date(today):
        cause = Message("Write the debit file for {day}.", day=day)
        tasks.append((TARGET.add(TARGET.on_or_after(day), -files.LEAD_DAYS), cause))
    if day := refunds.first_due_date(today):
        cause = Message("Write the refund file: the first must arrive by {day}.", day=day)
        tasks.append((TARGET.add(day, -REFUND_DAYS), cause))
    if not tasks:
        worklist.close(worklist.Kind.BANK_FILE, supplier)
        return
    due_date, cause = min(tasks, key=lambda task: task[0])
    worklist.reschedule(worklist.Kind.BANK_FILE, supplier, cause=cause, due_date=due_date)


def _use_credit(contract: Contract, *, today: date) -> None:
    signing.lock(contract.pk)
    payments.settle_due(contract.pk, day=today)
    if not contract.supplies.filter(period_last_date__isnull=False).exists():
        payments.promise_refund(contract, by_date=deadlines.refund_by(today))
