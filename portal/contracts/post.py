"""Letters about a contract."""

from collections.abc import Sequence
from datetime import date

from portal.contracts.models import Contract
from portal.customers import inbox
from portal.documents.models import Document
from portal.documents.notes import Note


def write(
    contract: Contract,
    note: Note,
    *,
    today: date,
    also_by_post: bool = False,
    also_by_email: bool = False,
    enclosures: Sequence[Document] = (),
) -> Document:
    """Send the customer a letter, filed under the contract's number."""
    return inbox.write(
        contract.customer,
        note,
        reference=contract.number,
        today=today,
        also_by_post=also_by_post,
        also_by_email=also_by_email,
        enclosures=enclosures,
    )
