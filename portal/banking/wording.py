"""Words that several letters and files share."""

from portal.base.identifiers import spaced_iban
from portal.contracts.models import Contract
from portal.rules.messages import Message
from portal.supplier.models import Supplier


def transfer_details(contract: Contract) -> list[tuple[Message, object]]:
    supplier = Supplier.get()
    return [
        (Message("Recipient"), supplier.name),
        (Message("IBAN"), spaced_iban(supplier.iban)),
        (Message("Payment reference"), contract.number),
    ]
