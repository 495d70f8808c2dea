"""Every check that the stored bills and books must pass."""

from collections.abc import Iterator

from portal.arrears import checks as arrears
from portal.banking import checks as banking
from portal.billing import checks as billing
from portal.documents import checks as documents
from portal.ledger import checks as ledger
from portal.rules.messages import Message

CHECKS = (
    *billing.ALL,
    *ledger.ALL,
    arrears.securities_are_booked,
    *banking.ALL,
    documents.pdfs_are_intact,
)


def faults() -> Iterator[Message]:
    for check in CHECKS:
        yield from check()
