"""An invoice's sums by VAT rate, as it stores them."""

from dataclasses import dataclass
from decimal import Decimal

from portal.ledger.models import Invoice


@dataclass(frozen=True)
class Total:
    vat_percent: Decimal | None
    net: Decimal
    vat: Decimal

    def __neg__(self) -> "Total":
        return Total(self.vat_percent, -self.net, -self.vat)


@dataclass(frozen=True)
class Totals:
    """What an invoice charges and what was prepaid, each by VAT rate (§14(5) UStG)."""

    charged: list[Total]
    prepaid: list[Total]

    @classmethod
    def of(cls, invoice: Invoice) -> "Totals":
        return cls(
            *([Total(**row) for row in invoice.totals[key]] for key in ("charged", "prepaid"))
        )
