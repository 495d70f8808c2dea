from datetime import date
from typing import Annotated

from ninja import Field, Schema

from portal.api.schemas.values import Amount, one_of
from portal.ledger.models import Invoice

BillKind = Annotated[str, one_of(Invoice.Kind)]


class EnergyOut(Schema):
    supply_id: int
    first_date: date
    last_date: date
    kwh: Amount
    is_estimated: bool
    is_final: bool


class BillOut(Schema):
    """A numbered invoice of any kind, in euros. A reversal's amounts are negative."""

    id: int
    number: str
    kind: BillKind
    contract_id: int
    issue_date: date
    due_date: date
    net: Amount
    vat: Amount
    gross: Amount
    prepaid: Amount = Field(description="The instalments that it deducts.")
    balance: Amount = Field(description="What it asks for. A credit is negative.")
    reverses_id: int | None
    reversed_by_id: int | None = Field(None, alias="reversal.pk")
    einvoice: str = Field("", alias="document.einvoice", examples=["", "zugferd", "xrechnung"])
    energy: EnergyOut | None = Field(None, alias="bill")
