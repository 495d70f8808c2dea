"""Customers, supply points and meters, as the other schemas hold them."""

from datetime import date

from ninja import Field, Schema

from portal.base import identifiers
from portal.customers.models import Mandate
from portal.rules.registers import RegisterRole
from portal.tariffs.choices import Arrangement, MeterKind, Module


class AddressOut(Schema):
    street: str
    postcode: str
    city: str
    country: str = "DE"


class CustomerOut(AddressOut):
    number: str
    kind: str = Field(examples=["private", "business", "public"])
    company: str
    first_name: str
    last_name: str


class ContactOut(CustomerOut):
    email: str
    phone: str
    language: str
    delivery: str = Field(examples=["email", "paper"])


class MandateOut(Schema):
    reference: str
    iban: str = Field(description="Masked.", examples=["DE89 •••• 3000"])
    is_usable: bool

    @staticmethod
    def resolve_iban(mandate: Mandate) -> str:
        return identifiers.masked_iban(mandate.account.iban)


class RegisterOut(Schema):
    role: str = Field(examples=list(RegisterRole))
    obis: str


class MeterOut(Schema):
    number: str
    kind: MeterKind
    factor: int
    registers: list[RegisterOut]
    installed_date: date | None
    removed_date: date | None


class PointOut(AddressOut):
    malo_id: str
    melo_id: str
    arrangement: Arrangement
    grid_operator_name: str = Field(alias="grid_area.operator_name")
    grid_operator_code: str = Field(alias="grid_area.operator_code")
    meter_operator_name: str = Field(alias="meter_operator.name")
    meter_operator_code: str = Field(alias="meter_operator.code")
    meters: list[MeterOut]


class ModuleOut(Schema):
    valid_from: date
    module: Module


class SupplyOut(Schema):
    """A contract's time at one supply point."""

    id: int
    contract_id: int
    first_date: date
    last_date: date | None
    expected_kwh: int = Field(description="A year, at the single or high rate.")
    expected_kwh_nt: int
    modules: list[ModuleOut] = Field(description="§14a EnWG.")
    point: PointOut


def of_supply(path: str = "") -> list[str]:
    """What to prefetch for a `SupplyOut` that lies at this path."""
    operators = ("point__grid_area__meter_operator", "point__own_meter_operator")
    return [path + each for each in ("modules", "point__meters__registers", *operators)]
