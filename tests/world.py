"""Short ways to the situations that many tests start from. All need the `supplier` fixture."""

import io
from datetime import date, timedelta
from decimal import Decimal

from pypdf import PdfReader

from portal.billing.models import Bill
from portal.contracts.models import Change, Supply
from portal.daily import steps
from portal.demo import people, story
from portal.documents import archive
from portal.documents.checks import pdfs_are_intact
from portal.documents.models import Letter, Mail, PrintBatch
from portal.journeys.changes import planning
from portal.journeys.meters import readings
from portal.journeys.verify import verification
from portal.ledger import items, payments
from portal.metering.models import Reading
from portal.rules.bill import calculate
from portal.supplier.models import WorkItem
from tests.replay import replayable

TODAY = date(2026, 12, 20)
NOW = story.at_nine(TODAY)


def fresh(supply):
    return Supply.objects.in_full().get(pk=supply.pk)


@replayable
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


@replayable
def pay_all_due(supply, day):
    """Each claim on its due date."""
    for claim in items.claims(supply.contract_id).filter(due_date__lte=day):
        payments.receive(supply.contract, claim.open_amount, day=claim.due_date, towards=[claim])


def bill_on(day, supply):
    """Run the billing, and return the supply's latest bill, if it has one."""
    story.run_billing(day)
    return Bill.objects.filter(supply=supply, reversed_date=None).last()


def billed_year(supply):
    """The bill for 2,900 kWh in 2025, of a supply that opened at 10,000."""
    read(supply, date(2025, 12, 31), ET=12_900)
    return bill_on(date(2026, 1, 8), supply)


def pdf_text(document):
    return words_in(archive.pdf_of(document))


def words_in(pdf):
    """With all white space, breaking or not, as single spaces."""
    pages = PdfReader(io.BytesIO(pdf)).pages
    return " ".join(" ".join(page.extract_text() for page in pages).split())


def work(kind):
    return list(WorkItem.objects.filter(kind=kind, done_at=None))


def instalments_of(supply):
    """Due date and amount of those still asked for."""
    open_ones = items.claims(supply.contract_id).filter(plan__supply=supply)
    return [(item.due_date, item.open_amount) for item in open_ones]


def lines_of(bill):
    return [(line.name, line.net) for line in calculate(bill.case).lines]


def faults(*also_without):
    """Of `verify`, but for the PDFs, which a test's transaction leaves unmade."""
    left_out = (pdfs_are_intact, *also_without)
    checks = [check for check in verification.CHECKS if check not in left_out]
    return [str(fault) for check in checks for fault in check()]


def last_mail(to):
    return Mail.objects.filter(to=to).latest("pk")


# One customer for each of the five sets of terms, all in the town's grid area.
FIVE = {
    "business": people.BAKERY,
    "household": people.ERIKA,
    "devices": people.ERIKAS_HEAT_PUMP,
    "special": people.JANE,
    "heating": people.OTTO,
}


def price_rise(tariff, wished_date):
    """A change, not yet released, to a sheet whose prices per kWh are 2 ct higher."""
    old = tariff.sheets.first()
    sheet = tariff.sheets.create(valid_from=wished_date)
    sheet.on_top.set(old.on_top.all())
    for price in old.prices.all():
        price.pk, price.sheet, price.is_frozen = None, sheet, False
        price.net += 2 if price.unit == "ct/kWh" else 0
        price.save()
    reason = "Die Beschaffung ist teurer geworden."
    return Change.objects.create(
        kind="price", tariff=tariff, sheet=sheet, wished_date=wished_date, reason=reason
    )


def dispatch(day):
    """All waiting mails and letters leave the house, without the cost of making their PDFs."""
    Mail.objects.filter(sent_at=None).update(sent_at=story.at_nine(day), due_at=None)
    if Letter.objects.filter(batch=None).exists():
        batch = PrintBatch.objects.create(created_at=story.at_nine(day))
        Letter.objects.filter(batch=None).update(batch=batch)


def announce(change, day, *, bound_date=None):
    """Released, written and sent on that day. The daily job then binds it."""
    planning.release(change, today=day)
    steps.changes(day)
    dispatch(day)
    steps.changes(bound_date or day)
