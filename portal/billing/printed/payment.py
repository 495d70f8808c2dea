"""State how a bill and the instalments after it are paid."""

from dataclasses import dataclass

from portal.base.identifiers import spaced_iban
from portal.contracts.models import Contract
from portal.documents.notes import Words
from portal.ledger.arrangements import Arrangement, Way
from portal.ledger.instalments import Schedule
from portal.ledger.models import Invoice
from portal.ledger.papers import payment
from portal.rules.messages import Message, in_euros
from portal.supplier.models import Supplier


@dataclass(frozen=True, kw_only=True)
class Outcome:
    """How a bill is settled, and the instalments that follow it."""

    arrangement: Arrangement
    schedule: Schedule | None  # the new instalments


def payment_details(contract: Contract) -> dict[str, str]:
    """Return the IBAN and mandate reference, or nothing for a customer who pays by transfer."""
    mandate = contract.usable_mandate
    return {"iban": mandate.account.iban, "mandate_reference": mandate.reference} if mandate else {}


def result_facts(invoice: Invoice, arrangement: Arrangement) -> list[tuple[Words, object]]:
    """Return the rows in which a mail or a letter states a bill's result."""
    facts: list[tuple[Words, object]] = [
        (payment.headline(arrangement), in_euros(arrangement.amount)),
        (Message("What happens next"), payment.next_step(arrangement)),
    ]
    if arrangement.way in (Way.TRANSFER, Way.PLAN):
        supplier = Supplier.get()
        facts += [
            (Message("Recipient"), supplier.name),
            (Message("IBAN"), spaced_iban(supplier.iban)),
            (Message("Payment reference"), payment.reference(invoice)),
        ]
    return facts
