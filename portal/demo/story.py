"""Two years of customers' lives, told through the product's own processes."""

from dataclasses import dataclass, replace
from datetime import date, datetime, time, timedelta
from decimal import Decimal
from fractions import Fraction

from dateutil.relativedelta import relativedelta

from portal.billing import run as billing_run
from portal.billing.issuing import BillingContext
from portal.contracts import cases
from portal.contracts.models import MarketMessage, Order, Supply
from portal.customers import registration
from portal.demo import logins, people
from portal.demo.people import Person
from portal.journeys.market import answers
from portal.journeys.meters import readings
from portal.journeys.ordering import deciding, placing
from portal.ledger import items, payments
from portal.metering.models import Reading
from portal.rules import bill, money
from portal.rules.periods import BERLIN, DAY, Period
from portal.rules.registers import RegisterRole

# Who starts how many months ago, and how much of what they expected they really use.
CAST = [
    (people.ERIKA, 26, Fraction(104, 100)),
    (people.ERIKAS_HEAT_PUMP, 25, Fraction(93, 100)),
    (people.BAKERY, 24, Fraction(102, 100)),
    (people.OTTO, 25, Fraction(108, 100)),
    (people.JANE, 25, Fraction(97, 100)),
]
FIRST_STATE = Decimal(12_000)
ORDERED_AHEAD = timedelta(days=30)
BILLED_AFTER = timedelta(days=8)


@dataclass(frozen=True)
class Life:
    person: Person
    supply_id: int
    appetite: Fraction


def tell(today: date) -> None:
    starts = {person: today.replace(day=1) - relativedelta(months=ago) for person, ago, _ in CAST}
    lives: list[Life] = []
    for day in Period(min(starts.values()) - ORDERED_AHEAD, today):
        for person, _, appetite in CAST:
            if day == starts[person] - ORDERED_AHEAD:
                lives.append(Life(person, join(person, starts[person], day).pk, appetite))
        # Every period here ends with a month, so the other days are quiet.
        if (day + DAY).day == 1:
            for life in lives:
                _read_meter(life, day)
        elif (day - BILLED_AFTER + DAY).day == 1:
            run_billing(day)
        elif day.day == 1 or day == today:
            for life in lives:
                _settle(life, day, is_last_month=day >= today.replace(day=1))
    order(people.NEWCOMER, today)
    _report_an_odd_reading(next(life for life in lives if life.person == people.JANE), today)


def at_nine(day: date) -> datetime:
    return datetime.combine(day, time(9), BERLIN)


def order(person: Person, day: date, *, start_date: date | None = None) -> Order:
    """Placed and verified, so that it waits for staff."""
    user = registration.verified_login(person.email) or logins.create(person.email)
    application = replace(person.application(start_date=start_date), user=user)
    return placing.place(application, now=at_nine(day))


def join(person: Person, start_date: date, day: date) -> Supply:
    contract = deciding.confirm(
        order(person, day, start_date=start_date), by=None, now=at_nine(day)
    )
    for message in MarketMessage.objects.filter(supply__contract=contract):
        answers.record(message, is_confirmed=True, today=day)
    return Supply.objects.in_full().get(contract=contract)


def run_billing(day: date) -> None:
    if billing_run.due(day).exists():
        context = BillingContext.on(day)
        for entry_id in billing_run.pending(billing_run.start(day)):
            billing_run.work_on(entry_id, context)


def _read_meter(life: Life, day: date) -> None:
    days = Supply.objects.values("first_date", "period_last_date").get(pk=life.supply_id)
    is_wanted = day + DAY == days["first_date"] or day == days["period_last_date"]
    if is_wanted or (day.month % 3 == 0 and day > days["first_date"]):
        _report(life, day, life.appetite)


def _report_an_odd_reading(life: Life, today: date) -> None:
    _report(life, today, life.appetite * Fraction(3, 2))


def _report(life: Life, day: date, appetite: Fraction) -> None:
    supply = Supply.objects.in_full().get(pk=life.supply_id)
    years = (
        bill.year_share(Period(supply.first_date, day), cases.weights_on(supply, day))
        if day >= supply.first_date
        else 0
    )
    drift = 1 + Fraction(years) / 50  # so that one year differs from the next
    yearly: dict[str, int] = {
        RegisterRole.HT: life.person.kwh,
        RegisterRole.NT: life.person.kwh_nt,
        RegisterRole.ET: life.person.kwh,
    }
    values = {
        role: FIRST_STATE + money.rounded(yearly[role] * years * appetite * drift)
        for role in cases.site_on(supply, day).roles
    }
    reading = Reading(date=day, source=Reading.Source.CUSTOMER)
    readings.report(supply, reading, values, today=day, insists=True)


def _settle(life: Life, day: date, *, is_last_month: bool) -> None:
    """The last month's debits are left to `portal.demo.bank`, which collects them in a file."""
    contract = Supply.objects.select_related("contract").get(pk=life.supply_id).contract
    if items.credits(contract.pk).exists():
        payments.refund(contract, day=day)
    if is_last_month and contract.mandate:
        return
    for claim in items.claims(contract.pk).filter(due_date__lte=day):
        payments.receive(contract, claim.open_amount, day=day, towards=[claim])
