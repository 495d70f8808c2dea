"""A customer who has stopped paying, and the figures that dunning needs."""

from dataclasses import replace
from datetime import date, timedelta
from decimal import Decimal

from dateutil.relativedelta import relativedelta

from portal.arrears import case_status, reminders
from portal.arrears.models import BaseRate, HelpOffice
from portal.arrears.position import Position
from portal.contracts.models import Supply
from portal.demo import logins, old_contracts
from portal.demo.people import Person
from portal.imports import takeover
from portal.rules.arrears.interest import half_year
from portal.rules.periods import DAY, Period
from portal.tariffs import offers
from portal.tariffs.choices import usual_roles
from portal.tariffs.models import Tariff

SVEN = Person(
    serial=41,
    salutation="mr",
    first_name="Sven",
    last_name="Platzhalter",
    street="Musterweg 41",
    pays_by_debit=False,
)
REMINDED_AGO = timedelta(days=13)


def enter_base_rates(today: date) -> None:
    """The last real rate stands in for those that are not known yet."""
    latest = BaseRate.objects.first()
    while latest and latest.valid_from < date(today.year + 1, 7, 1):
        next_date = half_year(latest.valid_from).last + DAY
        latest = BaseRate.objects.create(valid_from=next_date, percent=latest.percent)


def tell(today: date) -> None:
    """His reminder has run out, so staff must decide whether to threaten disconnection."""
    HelpOffice.objects.create(name="Sozialamt Musterstadt", contact="Rathausplatz 1, Musterstadt")
    HelpOffice.objects.create(name="Schuldnerberatung Musterstadt", contact="schulden.example.org")
    start_date = today.replace(day=1) - relativedelta(months=4)
    contract = taken_over(SVEN, start_date, instalment=Decimal("85.00")).contract
    contract.customer.user = logins.create(SVEN.email)
    contract.customer.save()
    reminders.remind(contract, today=today - REMINDED_AGO)
    case_status.refresh(Position(contract, today))  # by today, the reminder has run out


def taken_over(person: Person, start_date: date, *, instalment: Decimal) -> Supply:
    """A takeover writes no letters, which keeps the demo quick."""
    old = old_contracts.of(
        person,
        Period.year_from(start_date),
        dict.fromkeys(usual_roles(person.meter_kind), Decimal(10_000)),
        tariff=Tariff.objects.get(slug=person.tariff),
        area=offers.grid_area_of("00100"),
    )
    return takeover.take_over(replace(old, instalment=instalment), today=start_date)
