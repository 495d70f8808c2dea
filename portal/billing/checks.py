"""Recalculates what was billed. Each check yields a message for each fault."""

from collections.abc import Iterator
from itertools import pairwise

from django.utils import timezone

from portal.billing.models import Bill
from portal.customers import retention
from portal.ledger.models import Invoice
from portal.rules import bill as calculator
from portal.rules import money
from portal.rules.messages import Message, Refusal
from portal.rules.periods import DAY


def bills_recalculate() -> Iterator[Message]:
    for bill in Bill.objects.select_related("invoice").order_by("pk").iterator(chunk_size=100):
        invoice = bill.invoice
        try:
            result = calculator.calculate(bill.case)
        except Refusal as refusal:
            yield Message("Bill {number}: {cause}", number=invoice.number, cause=refusal.message)
            continue
        for what, billed, calculated in (
            (Message("period"), bill.period, result.period),
            (Message("kWh"), bill.kwh, money.rounded(result.kwh, 3)),
            (Message("net"), invoice.net, result.net),
            (Message("VAT"), invoice.vat, result.vat),
            (Message("instalments deducted"), invoice.prepaid, result.paid),
        ):
            if billed != calculated:
                yield Message(
                    "Bill {number}, {what}: {billed} was billed, but its case gives {calculated}.",
                    number=invoice.number,
                    what=what,
                    billed=billed,
                    calculated=calculated,
                )


def periods_follow_on() -> Iterator[Message]:
    rows = Bill.objects.standing().order_by("supply", "first_date")
    bills = rows.values_list("supply", "first_date", "last_date", "invoice__number", named=True)
    for earlier, later in pairwise(bills.iterator()):
        if earlier.supply == later.supply and later.first_date != earlier.last_date + DAY:
            yield Message(
                "Bill {number} does not begin the day after {earlier} ends.",
                number=later.invoice__number,
                earlier=earlier.invoice__number,
            )


def invoices_have_documents() -> Iterator[Message]:
    """Past its retention period, an invoice keeps only its number and its totals."""
    since = retention.kept_since(timezone.localdate(), retention.VOUCHERS)
    bare = Invoice.objects.filter(document=None, issue_date__gte=since)
    for number in bare.values_list("number", flat=True):
        yield Message("Invoice {number} has no document.", number=number)


ALL = (bills_recalculate, periods_follow_on, invoices_have_documents)
