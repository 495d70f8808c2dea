"""Builds the demo, and only where no real customer can be."""

from datetime import date

from django.conf import settings
from django.db import transaction

from portal.customers.models import User
from portal.demo import (
    arrears,
    bank,
    figures,
    inquiries,
    lifecycle,
    logins,
    modules,
    story,
    supplier,
    tariffs,
)
from portal.rules.messages import Refusal
from portal.supplier.models import Supplier


def is_built() -> bool:
    return Supplier.objects.filter(is_demo=True).exists()


def refuse_in_production() -> None:
    if settings.PRODUCTION:
        raise Refusal("The demo does not run in production: its passwords are public.")


def enter_master_data(today: date) -> None:
    supplier.create()
    tariffs.create()
    figures.enter_lasting()
    figures.bring_up_to(today)
    arrears.enter_base_rates(today)


@transaction.atomic
def build(today: date) -> None:
    """A demo that is already there is kept, and only gets the figures of any new year."""
    refuse_in_production()
    if is_built():
        figures.bring_up_to(today)
        arrears.enter_base_rates(today)
        modules.bring_up_to(today)
        return
    if Supplier.objects.exists() or User.objects.exists():
        raise Refusal("This database holds real data. Give the demo a PORTAL_DATA_DIR of its own.")
    enter_master_data(today)
    logins.create_staff()
    story.tell(today)
    bank.fill(today)
    arrears.tell(today)
    inquiries.tell(today)
    modules.tell(today)
    lifecycle.tell(today)
