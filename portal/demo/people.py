"""Plainly fictional people, with numbers that pass every check."""

import uuid
from dataclasses import dataclass
from datetime import date
from decimal import Decimal

from schwifty import IBAN

from portal.base.identifiers import malo_check_digit
from portal.contracts.models import Order, OrderedDevice
from portal.customers.models import Customer
from portal.demo import tariffs
from portal.journeys.ordering.placing import Application
from portal.tariffs.choices import Arrangement, MeterKind
from portal.tariffs.models import Tariff

DOMAIN = "example.org"
NO_SUCH_BANK = "00000000"


def iban(serial: int) -> str:
    return IBAN.generate("DE", NO_SUCH_BANK, str(1_000_000 + serial)).compact


def malo_id(serial: int) -> str:
    first_ten = str(5_000_000_000 + serial)
    return first_ten + malo_check_digit(first_ten)


@dataclass(frozen=True, kw_only=True)
class Person:
    """Someone who orders one tariff for one meter."""

    serial: int
    first_name: str
    last_name: str
    tariff: str = tariffs.HOUSEHOLD
    kwh: int = 2500
    kwh_nt: int = 0  # gives them a two-rate meter
    salutation: str = ""
    company: str = ""
    street: str = "Musterweg 1"
    language: str = "de"
    gets_paper: bool = False
    pays_by_debit: bool = True

    @property
    def email(self) -> str:
        return f"{self.first_name}.{self.last_name}@{DOMAIN}".lower()

    @property
    def meter_number(self) -> str:
        return f"1MUS00{self.serial:08}"

    @property
    def meter_kind(self) -> MeterKind:
        return MeterKind.TWO_RATE if self.kwh_nt else MeterKind.SINGLE_RATE

    @property
    def has_heat_pump(self) -> bool:
        return self.tariff == tariffs.DEVICES

    def customer(self) -> Customer:
        return Customer(
            kind=Customer.Kind.BUSINESS if self.company else Customer.Kind.PRIVATE,
            salutation=self.salutation,
            first_name=self.first_name,
            last_name=self.last_name,
            company=self.company,
            street=self.street,
            postcode="00100",
            city="Musterstadt",
            email=self.email,
            language=self.language,
            delivery=Customer.Delivery.PAPER if self.gets_paper else Customer.Delivery.EMAIL,
        )

    def application(self, *, start_date: date | None = None) -> Application:
        order = Order(
            key=uuid.uuid4(),
            street=self.street,
            postcode="00100",
            city="Musterstadt",
            malo_id=malo_id(self.serial),
            meter_number=self.meter_number,
            meter_kind=self.meter_kind,
            arrangement=Arrangement.SEPARATE if self.has_heat_pump else Arrangement.JOINT,
            heating=Order.Heating.STORAGE_HEATER if self.tariff == tariffs.HEATING else "",
            expected_kwh=self.kwh,
            expected_kwh_nt=self.kwh_nt,
            occasion=Order.Occasion.MOVE_IN,
            wished_start_date=start_date,
        )
        heat_pump = OrderedDevice(
            kind=OrderedDevice.Kind.HEAT_PUMP,
            kw=Decimal("6.5"),
            commissioned_date=date(2024, 1, 15),
        )
        return Application(
            tariff=Tariff.objects.get(slug=self.tariff),
            order=order,
            customer=self.customer(),
            devices=[heat_pump] if self.has_heat_pump else [],
            iban=iban(self.serial) if self.pays_by_debit else "",
        )


ERIKA = Person(serial=1, salutation="ms", first_name="Erika", last_name="Mustermann", kwh=2900)
ERIKAS_HEAT_PUMP = Person(
    serial=2,
    salutation="ms",
    first_name="Erika",
    last_name="Mustermann",
    tariff=tariffs.DEVICES,
    kwh=4200,
)
BAKERY = Person(
    serial=3,
    salutation="mr",
    first_name="Bernd",
    last_name="Beispiel",
    company="Bäckerei Beispiel GmbH",
    street="Beispielplatz 3",
    tariff=tariffs.BUSINESS,
    kwh=14_000,
    kwh_nt=9000,
)
OTTO = Person(
    serial=4,
    salutation="mr",
    first_name="Otto",
    last_name="Normalverbraucher",
    street="Probeallee 12",
    tariff=tariffs.HEATING,
    kwh=2800,
    kwh_nt=6400,
    gets_paper=True,
    pays_by_debit=False,
)
JANE = Person(
    serial=5,
    first_name="Jane",
    last_name="Sample",
    street="Exempelgasse 7",
    tariff=tariffs.SPECIAL,
    kwh=1800,
    language="en",
)
NEWCOMER = Person(serial=6, first_name="Max", last_name="Mustermann", street="Musterweg 8")
