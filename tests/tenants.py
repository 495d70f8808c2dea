"""Two contracts that follow each other at Erika's meter, which opened at 10,000."""

from dataclasses import replace
from datetime import date, timedelta

from portal.billing import run
from portal.billing.issuing import BillingContext
from portal.billing.models import Bill
from portal.demo import people, story
from portal.journeys.supplies import closing
from portal.journeys.switching import tariff_change
from portal.tariffs.models import Tariff
from tests.world import fresh, supply_since

HANDOVER = date(2025, 12, 31)
JUNE = date(2026, 6, 30)
NINA = replace(people.ERIKA, first_name="Nina", last_name="Nachmieter")


def moved_out(kwh=2900, person=people.ERIKA):
    """Erika's supply for 2025, in which she is expected to use `kwh`."""
    old = supply_since(person=replace(person, kwh=kwh))
    closing.end_contract(old.contract, HANDOVER, today=date(2025, 11, 3))
    return fresh(old)


def new_tenant(*, kwh=2900, first_date=date(2026, 1, 1), person=people.ERIKA):
    """Erika's supply, and Nina's until June."""
    old = moved_out(kwh, person)
    new = story.join(
        replace(person, first_name=NINA.first_name, last_name=NINA.last_name),
        first_date,
        first_date - timedelta(days=30),
    )
    closing.end_contract(new.contract, JUNE, today=first_date)
    return old, fresh(new)


def new_tariff():
    """Erika's supply for 2025, and hers in another tariff until June."""
    old = supply_since()
    now = story.at_nine(date(2025, 12, 1))
    contract = tariff_change.change(old.contract, Tariff.objects.get(slug="natur"), now=now)
    closing.end_contract(contract, JUNE, today=date(2026, 1, 2))
    return fresh(old), fresh(contract.supplies.get())


def bill(supply, day=date(2026, 7, 10)):
    """Bill this supply alone, without waiting for a reading."""
    return run.release(supply, BillingContext.on(day))


def kwh_billed(*supplies):
    return [sum(each.kwh for each in Bill.objects.unreversed_of(supply)) for supply in supplies]
