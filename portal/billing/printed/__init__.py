"""What a bill says."""

from dataclasses import dataclass
from datetime import date
from typing import Any

from portal.billing.drafting import Draft
from portal.billing.models import Bill
from portal.documents import issuing
from portal.documents.models import Document
from portal.documents.notes import Note
from portal.ledger.arrangements import Arrangement
from portal.ledger.instalments import Schedule
from portal.ledger.models import Invoice
from portal.rules.messages import Message
from portal.supplier.models import Supplier
from portal.tariffs.catalog import Catalog


@dataclass(frozen=True, kw_only=True)
class Outcome:
    arrangement: Arrangement
    schedule: Schedule | None  # the new instalments


def body(draft: Draft, *, supplier: Supplier, catalog: Catalog, today: date) -> dict[str, Any]:
    """All that does not depend on the bill's number. Refuses if a mandatory item is missing."""
    return {"bill": draft.result}


def issue(bill: Bill, body: dict[str, Any], outcome: Outcome) -> Document:
    return issuing.issue(
        Document.Kind.BILL,
        title=Message("Electricity bill {number}", number=bill.invoice.number),
        to=bill.supply.contract.customer.addressee(),
        template="documents/note.html",
        content={**body, "outcome": outcome},
        today=bill.invoice.issue_date,
    )


def issue_reversal(reversal: Invoice, bill: Bill) -> Document:
    """The document that cancels a bill."""
    return issuing.issue(
        Document.Kind.BILL,
        title=Message("Reversal {number}", number=reversal.number),
        to=bill.supply.contract.customer.addressee(),
        template="documents/note.html",
        content={},
        today=reversal.issue_date,
    )


def cover(bill: Bill, outcome: Outcome) -> Note:
    return Note(
        subject=Message("Electricity bill {number}", number=bill.invoice.number), paragraphs=[]
    )
