from datetime import date, datetime
from typing import Annotated

from ninja import Field, Schema

from portal.api.schemas.parties import AddressOut, CustomerOut, SupplyOut
from portal.api.schemas.values import Day, Flag, Input, Line, Words, one_of
from portal.contracts.models import MarketExport, MarketMessage, Order

Kind = MarketMessage.Kind
MessageKind = Annotated[str, one_of(Kind)]
MessageStatus = Annotated[str, one_of(MarketMessage.Status)]


class SwitchOut(Schema):
    """What the order said about the time before us."""

    occasion: Order.Occasion
    old_supplier: str
    old_customer_number: str
    gives_power_of_attorney: bool
    placed_at: datetime


class MessageOut(Schema):
    id: int
    kind: MessageKind
    status: MessageStatus
    effective_date: date = Field(
        description="The last day of supply for `end` and `cancel_old`, and else the first day."
    )
    is_move: bool
    withdrawn_date: date | None = Field(alias="supply.contract.withdrawn_date")
    module: str = Field(description="The §14a module that is asked for.")
    due_date: date = Field(description="Send it by this day.")
    sent_date: date | None
    batch_id: int | None = Field(alias="export_id")
    answer_date: date | None
    answer: str
    contract_number: str = Field(alias="supply.contract.number")
    is_household: bool = Field(alias="supply.contract.is_household")
    customer: CustomerOut = Field(alias="supply.contract.customer")
    new_address: AddressOut | None = Field(description="Where someone who moves is reached.")
    order: SwitchOut | None = Field(
        alias="first_order", description="With a contract's first start."
    )
    supply: SupplyOut


class BatchOut(Schema):
    id: int
    created_at: datetime
    count: int

    @staticmethod
    def resolve_count(batch: MarketExport) -> int:
        return batch.messages.count()


class AnswerIn(Input):
    is_confirmed: Flag
    text: Words = Field("", description="A rejection's reason. A customer may read it.")
    confirmed_date: Day | None = Field(None, description="If it is not the day we asked for.")
    malo_id: Line = Field("", description="If the answer names one.")
