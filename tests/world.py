"""Short ways to the situations that many tests start from. All need the `supplier` fixture."""

import io
from datetime import date, timedelta
from decimal import Decimal

from pypdf import PdfReader

from portal.billing.models import Bill
from portal.contracts.models import Supply
from portal.demo import people, story
from portal.documents import archive
from portal.journeys import readings
from portal.ledger import items, payments
from portal.metering.models import Reading

TODAY = date(2026, 12, 20)
NOW = story.at_nine(TODAY)


def fresh(supply):
    return Supply.objects.in_full().get(pk=supply.pk)


def supply_since(start_date=date(2025, 1, 1), person=people.ERIKA, **opening):
    """Ordered and confirmed a month ahead, with a login, and opened at 10,000 on each register."""
    supply = story.join(person, start_date, start_date - timedelta(days=30))
    roles = supply.point.meters.get().roles
    read(supply, supply.opening_date, **(opening or dict.fromkeys(roles, 10_000)))
    return fresh(supply)


def read(supply, day, *, source=Reading.Source.OPERATOR, today=None, **values):
    values = {role: Decimal(value) for role, value in values.items()}
    reading = Reading(date=day, source=source)
    return readings.report(fresh(supply), reading, values, today=today or day, insists=True)


def pay_all_due(supply, day):
    """Each claim on its due date."""
    for claim in items.claims(supply.contract_id).filter(due_date__lte=day):
        payments.receive(supply.contract, claim.open_amount, day=claim.due_date, towards=[claim])


def bill_on(day, supply):
    """Run the billing, and return the supply's latest bill, if it has one."""
    story.run_billing(day)
    return Bill.objects.filter(supply=supply, reversed_date=None).last()


def pdf_text(document):
    """With all white space, breaking or not, as single spaces."""
    pages = PdfReader(io.BytesIO(archive.pdf_of(document))).pages
    return " ".join(" ".join(page.extract_text() for page in pages).split())
