"""A customer who has stopped paying, and the figures that dunning needs."""

from datetime import date, timedelta
from decimal import Decimal

from dateutil.relativedelta import relativedelta

from portal.arrears import advice, reminders
from portal.arrears.models import BaseRate, HelpOffice
from portal.arrears.position import Position
from portal.base.models import in_force
from portal.contracts.models import Contract, Supply
from portal.demo import logins
from portal.demo.people import Person, malo_id
from portal.journeys import takeover
from portal.metering.models import Meter, SupplyPoint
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
    advice.refresh(Position(contract, today))


def taken_over(person: Person, start_date: date, *, instalment: Decimal) -> Supply:
    """A takeover writes no letters, which keeps the demo quick."""
    tariff = Tariff.objects.get(slug=person.tariff)
    sheet, terms = (
        in_force(tariff.sheets.all(), start_date),
        in_force(tariff.terms.all(), start_date),
    )
    assert sheet and terms
    point = SupplyPoint(
        street=person.street,
        postcode="00100",
        city="Musterstadt",
        malo_id=malo_id(person.serial),
        grid_area=offers.grid_area_of("00100"),
    )
    old = takeover.OldContract(
        customer=person.customer(),
        contract=Contract(
            concluded_date=start_date - relativedelta(months=1), start_date=start_date
        ),
        sheet=sheet,
        terms=terms,
        point=point,
        meter=Meter(number=person.meter_number, kind=person.meter_kind),
        billed_through_date=start_date - DAY,
        billed_values=dict.fromkeys(usual_roles(person.meter_kind), Decimal(10_000)),
        yearly_kwh=person.kwh,
        yearly_kwh_nt=person.kwh_nt,
        period_last_date=Period.year_from(start_date).last,
        instalment=instalment,
    )
    return takeover.take_over(old, today=start_date)
