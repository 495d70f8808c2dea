"""Erika's year 2025 at 120 € and 28.5 ct net, with eleven instalments of 103 € paid: 1,133 €.

| kWh   | net      | gross    | balance |
| 2,000 |   690.00 |   821.10 | -311.90 |
| 2,700 |   889.50 | 1,058.51 |  -74.49 |
| 3,000 |   975.00 | 1,160.25 |   27.25 |
| 3,500 | 1,117.50 | 1,329.83 |  196.83 |
| 4,000 | 1,260.00 | 1,499.40 |  366.40 |
"""

from dataclasses import replace
from datetime import date

from portal.banking import refunds, runs
from portal.billing import run as billing_run
from portal.billing.issuing import BillingContext
from portal.billing.models import Bill
from portal.contracts.models import Contract
from portal.demo import people, story
from portal.ledger import account
from portal.ledger.arrangements import Arrangement
from portal.rules.calendars import TARGET
from tests import world
from tests.money import bank
from tests.replay import replayable

YEAR_END, BILLED = date(2025, 12, 31), date(2026, 1, 8)
BY_TRANSFER = replace(people.ERIKA, pays_by_debit=False)


@replayable
def billed(kwh, person=people.ERIKA, day=BILLED):
    """Return the supply, whose bill for 2025 is out."""
    supply = world.supply_since(person=person)
    world.pay_all_due(supply, YEAR_END)
    world.read(supply, YEAR_END, ET=10_000 + kwh)
    billing_run.release(supply, BillingContext.on(day))
    return world.fresh(supply)


def corrected(supply, kwh, day):
    """The operator sends another reading of the year's end. Return the new bill."""
    world.read(supply, YEAR_END, ET=10_000 + kwh, today=day)
    return latest_bill(supply)


def latest_bill(supply):
    return Bill.objects.unreversed().filter(supply=supply).last()


def result(bill):
    """Way, amount and day, as page one states them."""
    stated = Arrangement(**bill.invoice.document.content["arrangement"])
    return stated.way, str(stated.amount), stated.date


def status(supply, day):
    return account.status(Contract.objects.get(pk=supply.contract_id), today=day)


def refunded(day):
    """Write the refund file and let the bank book it. Return its amounts."""
    return _booked(refunds.pay(now=story.at_nine(day)), day)


def debited(day):
    """Write the debit file for this day and let the bank book it. Return its amounts."""
    return _booked(debit_file(day), day)


def debit_file(day):
    return runs.write_debits(day, now=story.at_nine(TARGET.add(day, -2)))


def _booked(file, day):
    bookings = bank.payments_in(file) if file else []
    if bookings:
        bank.book(day, *bookings)
    return [str(abs(each.amount)) for each in bookings]
