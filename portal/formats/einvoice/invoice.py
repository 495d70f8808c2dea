"""What an electronic invoice says. Amounts are euros, and negative on a reversal."""

from collections.abc import Sequence
from dataclasses import dataclass, replace
from datetime import date
from decimal import Decimal
from enum import StrEnum

from portal.rules.periods import Period


class Profile(StrEnum):
    ZUGFERD = "zugferd"
    XRECHNUNG = "xrechnung"


class Unit(StrEnum):
    """UN/ECE Recommendation 20."""

    KWH = "KWH"
    YEAR = "ANN"
    MONTH = "MON"
    ONE = "C62"


@dataclass(frozen=True, kw_only=True)
class Address:
    street: str
    postcode: str
    city: str
    country: str = "DE"


@dataclass(frozen=True, kw_only=True)
class Party:
    name: str
    address: Address
    number: str = ""  # the buyer's customer number
    register_number: str = ""
    legal_details: str = ""  # the seller's
    vat_id: str = ""
    tax_number: str = ""  # the seller's
    contact: str = ""
    phone: str = ""
    email: str = ""
    leitweg_id: str = ""


@dataclass(frozen=True, kw_only=True)
class InvoiceLine:
    name: str
    net: Decimal
    vat_percent: Decimal | None  # None: not subject to VAT
    period: Period
    quantity: Decimal = Decimal(1)
    unit: Unit = Unit.ONE
    price: Decimal | None = None  # of one unit

    def __neg__(self) -> "InvoiceLine":
        return replace(self, net=-self.net, quantity=-self.quantity)


@dataclass(frozen=True)
class VatTotal:
    percent: Decimal | None
    net: Decimal
    vat: Decimal


@dataclass(frozen=True)
class Transfer:
    iban: str
    bic: str


@dataclass(frozen=True)
class Debit:
    iban: str
    mandate_reference: str
    creditor_id: str


@dataclass(frozen=True)
class Reference:
    number: str
    issue_date: date


@dataclass(frozen=True, kw_only=True)
class Invoice:
    profile: Profile
    number: str
    issue_date: date
    is_reversal: bool
    preceding: Reference | None  # the invoice that this one reverses or replaces
    seller: Party
    buyer: Party
    contract_number: str
    period: Period
    site: Address | None  # of the supply point
    site_id: str
    lines: Sequence[InvoiceLine]
    vat_totals: Sequence[VatTotal]
    prepaid: Decimal
    due_date: date
    payment: Transfer | Debit | None
    payment_reference: str
    payment_terms: str
    notes: Sequence[str]
