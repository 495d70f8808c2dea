"""The debit run: all that is due and was announced in time under the contract's mandate."""

from collections.abc import Iterator
from datetime import date, datetime, timedelta
from itertools import groupby
from operator import attrgetter

from django.db import transaction
from django.db.models import F, OuterRef, Q, QuerySet, Subquery
from django.utils import timezone

from portal.banking import files, mandates
from portal.banking.models import BankFile, Instruction
from portal.base import progress
from portal.contracts import signing
from portal.contracts.models import Contract
from portal.formats.sepa.text import is_reference
from portal.ledger import items
from portal.ledger.models import Item
from portal.rules.calendars import TARGET
from portal.rules.messages import Message, Refusal
from portal.supplier import worklist

FURTHEST = timedelta(days=366)  # anything later is a slip of the pen


def collection_date(wanted_date: date, *, today: date) -> date:
    earliest = TARGET.add(TARGET.on_or_after(today), files.LEAD_DAYS)
    return TARGET.on_or_after(max(wanted_date, earliest))


def announced(by_date: date) -> QuerySet[Item]:
    return Item.objects.filter(
        mandates.usable("mandate"),
        mandate=F("contract__mandate"),
        debit_amount__gt=0,
        debit_date__lte=by_date,
        due_date__lte=by_date,
        open_amount__gt=0,
        under_way=0,
        is_disputed=False,
    ).exclude(deferred_until_date__gt=by_date)


@transaction.atomic
def collect(by_date: date, *, now: datetime, by_id: int | None = None) -> BankFile | None:
    """None if there is nothing to collect."""
    files.lock()
    today = timezone.localdate(now)
    if by_date > today + FURTHEST:
        raise Refusal("A debit file reaches to {day} at most.", day=today + FURTHEST)
    execution_date = collection_date(by_date, today=today)
    due = announced(by_date).exclude(mandate__in=mandates.unused_for_too_long(execution_date))
    locked = signing.lock_accounts(Contract.objects.filter(pk__in=due.values("contract")))
    _use_credits(due, locked, today=today)
    instructions = list(_instructions(due, locked, today=today))
    if not instructions:
        return None
    file = files.create(
        BankFile.Kind.DEBITS, instructions, execution_date=execution_date, now=now, by_id=by_id
    )
    pending = Instruction.objects.filter(item=OuterRef("pk"), status=Instruction.Status.PENDING)
    Item.objects.filter(instructions__file=file).update(
        under_way=Subquery(pending.values("amount"))
    )
    return file


def _use_credits(due: QuerySet[Item], locked: set[int], *, today: date) -> None:
    """We do not debit what we already hold, unless we have promised to pay that out."""
    in_credit = Item.objects.filter(open_amount__lt=0, contract__refund_promise=None)
    holders = locked.intersection(in_credit.values_list("contract", flat=True))
    for contract_id in progress.counted(holders):
        items.allocate(items.credits(contract_id), due.filter(contract=contract_id), day=today)


def _instructions(due: QuerySet[Item], locked: set[int], *, today: date) -> Iterator[Instruction]:
    wanted = set(due.values_list("pk", flat=True))
    unsettled = (
        Item.objects.filter(Q(open_amount__gt=0) | Q(under_way__gt=0))
        .filter(contract__in=due.values("contract"))
        .select_related("contract", "mandate__account__customer")
        .defer("mandate__wording")
        .order_by("contract", "due_date", "pk")
    )
    groups = groupby(unsettled.iterator(), attrgetter("contract_id"))
    for contract_id, group in progress.counted_to(len(locked), groups):
        for item, amount in items.outstanding(group).items():
            mandate = item.mandate
            if mandate is None or item.pk not in wanted or contract_id not in locked:
                continue
            if is_reference(mandate.reference):
                amount = min(amount, item.debit_amount)
                yield Instruction(
                    item=item, mandate=mandate, account=mandate.account, amount=amount
                )
            else:
                cause = Message(
                    "Mandate {reference} cannot be used, as banks do not accept every character "
                    "in its reference. Ask for a new mandate.",
                    reference=mandate.reference,
                )
                worklist.add(worklist.Kind.BANK_FILE, item.contract, cause=cause, due_date=today)
