"""How a bill and the instalments after it are paid."""

from dataclasses import dataclass

from portal.contracts.models import Contract
from portal.ledger.arrangements import Arrangement
from portal.ledger.instalments import Schedule


@dataclass(frozen=True, kw_only=True)
class Outcome:
    arrangement: Arrangement
    schedule: Schedule | None  # the new instalments


def payment_details(contract: Contract) -> dict[str, str]:
    """Empty for a customer who pays by transfer."""
    mandate = contract.usable_mandate
    return {"iban": mandate.account.iban, "mandate_reference": mandate.reference} if mandate else {}
