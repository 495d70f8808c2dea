"""Another billing cycle, an interim bill and a paper copy, each at the fee that was shown."""

from datetime import date
from decimal import Decimal

from django.db import transaction
from django.db.models import Q

from portal.billing import cycles
from portal.billing.models import Bill
from portal.contracts import locking
from portal.contracts.models import Supply
from portal.customers import inbox
from portal.documents import printing
from portal.documents.models import Letter
from portal.documents.notes import Note
from portal.inquiries.models import Dispatch
from portal.ledger import fees
from portal.rules.messages import Message, Refusal, in_euros
from portal.rules.money import ZERO
from portal.rules.periods import DAY
from portal.tariffs.models import Fee


def bill_fee(supply: Supply, *, today: date) -> Decimal:
    return fees.flat_fee(supply.contract, Fee.Kind.EXTRA_BILL, today=today)


def cycle_dates(supply: Supply, first_date: date) -> list[tuple[Message, object]]:
    """No interim bill is needed where the regular one closes the old cycle."""
    is_regular = first_date - DAY == supply.period_last_date
    closing = Message("Next bill through") if is_regular else Message("Interim bill through")
    return [(Message("Applies from"), first_date), (closing, first_date - DAY)]


@transaction.atomic
def change_cycle(supply: Supply, months: int, *, shown_fee: Decimal, today: date) -> None:
    fee = bill_fee(supply, today=today)
    fees.require_shown(fee, shown_fee)
    first_date = cycles.change(supply, months, today=today)
    facts: list[tuple[Message, object]] = [(Message("Billing cycle"), Supply.Cycle(months).label)]
    if months != supply.cycle_months:
        facts += [
            *cycle_dates(supply, first_date),
            (Message("Fee for each extra bill"), in_euros(fee)),
        ]
    _confirm(supply, Message("Your billing cycle"), facts, today=today)


@transaction.atomic
def order_interim_bill(supply: Supply, last_date: date, *, shown_fee: Decimal, today: date) -> None:
    """The fee comes with the bill."""
    fee = bill_fee(supply, today=today)
    fees.require_shown(fee, shown_fee)
    if supply.cuts.filter(last_date=last_date).exists():
        raise Refusal("A bill through {day} is already ordered.", day=last_date)
    cycles.order_interim_bill(supply, last_date, today=today)
    facts: list[tuple[Message, object]] = [
        (Message("Interim bill through"), last_date),
        (Message("Fee for each extra bill"), in_euros(fee)),
    ]
    _confirm(supply, Message("You have ordered an interim bill"), facts, today=today)


def copy_fee(supply: Supply, *, today: date) -> Decimal:
    """§40b(1) EnWG: one bill a year comes on paper for free, whatever the terms say."""
    copied = Q(document__in=supply.dispatches.filter(date__year=today.year).values("document"))
    posted = Letter.objects.filter(
        copied | Q(document__issue_date__year=today.year), document__invoice__bill__supply=supply
    )
    return (
        fees.flat_fee(supply.contract, Fee.Kind.REPRINT, today=today) if posted.exists() else ZERO
    )


@transaction.atomic
def order_copy(bill: Bill, *, shown_fee: Decimal, today: date) -> None:
    """A cover goes ahead of it, since the bill shows the address of its own day."""
    supply, document = bill.supply, bill.invoice.document
    contract = supply.contract
    locking.lock_contract(contract.pk)
    assert document
    if Letter.objects.filter(document=document, batch=None).exists():
        raise Refusal("This bill is already on its way to you by post.")
    fee = copy_fee(supply, today=today)
    fees.require_shown(fee, shown_fee)
    note = Note(
        subject=Message("Your copy of bill {number}", number=bill.invoice.number),
        paragraphs=[Message("Here is the copy that you asked for. Please do not pay it twice.")],
    )
    cover = inbox.letter(contract.customer, note, today=today)
    inbox.file(contract.customer, [cover], reference=contract.number)
    printing.queue(cover)
    printing.queue(document)
    supply.dispatches.create(kind=Dispatch.Kind.COPY, date=today, document=document)
    if fee:
        fees.charge(contract, Fee.Kind.REPRINT, today=today)


def _confirm(
    supply: Supply, subject: Message, facts: list[tuple[Message, object]], *, today: date
) -> None:
    note = Note(
        subject=subject,
        paragraphs=[Message("We have noted your order. We will ask for a reading if we need one.")],
        facts=[(Message("Supply point"), supply.point.address), *facts],
    )
    inbox.notify(supply.contract.customer, note, today=today)
