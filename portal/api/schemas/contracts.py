from datetime import date, datetime

from ninja import Field, Schema

from portal.api.schemas.parties import AddressOut, ContactOut, MandateOut, SupplyOut
from portal.api.schemas.tariffs import QuoteOut
from portal.api.schemas.values import Amount, Day, Input, Words
from portal.contracts.models import Order
from portal.tariffs.choices import MeterKind, Module


class TermOut(Schema):
    label: str
    text: str


class PreviewOut(Schema):
    """What the customer must be shown directly above the order button (§312j BGB)."""

    quote: QuoteOut
    key_terms: list[TermOut]
    conditions: str
    withdrawal_notice: str | None = Field(description="For consumers.")
    mandate: str | None = Field(description="The wording that `grants_mandate` agrees to.")
    seal: str


class OrderOut(AddressOut):
    """The address is the meter's."""

    id: int
    number: str
    status: Order.Status
    placed_at: datetime
    decided_at: datetime | None
    decline_reason: str
    contract_id: int | None = Field(None, alias="contract.pk")
    tariff: str = Field(alias="sheet.tariff.slug")
    yearly_cost: Amount
    customer: ContactOut
    mandate: MandateOut | None
    malo_id: str
    meter_number: str
    meter_kind: MeterKind
    module: Module
    expected_kwh: int = Field(description="A year, at the single or high rate.")
    expected_kwh_nt: int
    occasion: Order.Occasion
    wished_start_date: date | None
    remark: str


class ConfirmationIn(Input):
    start_date: Day | None = Field(None, description="Null is the earliest that the order allows.")


class DeclineIn(Input):
    reason: Words = Field(min_length=1, description="The customer reads it.")


class BoundTariffOut(Schema):
    valid_from: date
    tariff: str = Field(alias="sheet.tariff.slug")
    is_dynamic: bool = Field(alias="sheet.is_dynamic")


class ContractOut(Schema):
    id: int
    number: str
    order_id: int | None
    follows_id: int | None = Field(description="The contract that this one replaces.")
    customer: ContactOut
    mandate: MandateOut | None
    is_household: bool = Field(description="§3 EnWG.")
    concluded_date: date
    start_date: date
    first_term_end_date: date | None
    end_date: date | None
    withdrawn_date: date | None
    tariffs: list[BoundTariffOut] = Field(alias="price_bindings", description="One a price sheet.")
    supplies: list[SupplyOut]
