"""One of everything that a customer's address can name, all Erika's, and a neighbour."""

from datetime import date
from decimal import Decimal

from portal.contracts.models import LevyRelief, Move
from portal.demo import people, story, tariffs
from portal.documents import printing
from portal.documents.models import Document
from portal.inquiries import attachments, opening
from portal.inquiries.models import Attachment, Inquiry
from portal.journeys.ending import moving
from portal.journeys.modules import requests
from portal.tariffs import spot
from tests import world
from tests.life.days import NEW_HOME, announce
from tests.modules import smart
from tests.pictures import picture

TODAY = world.TODAY
COPIED = ("kind", "title", "issue_date", "language", "template", "content")


def build():
    """Returns Erika's login, her neighbour's, and the values to try for each parameter."""
    home = world.supply_since()
    customer = home.contract.customer
    notice = announce(world.price_rise(home.contract.tariff_on(TODAY), date(2025, 9, 1)))
    bill = world.billed_year(home)
    printing.queue(bill.invoice.document)

    tariffs.create_dynamic()
    spot.store((at, Decimal(90)) for at in smart.starts(date(2026, 10, 31), date(2026, 10, 31)))
    erika = smart.Smart(
        serial=9, first_name="Erika", last_name="Mustermann", tariff=tariffs.DYNAMIC
    )
    garage = world.supply_since(date(2026, 12, 1), erika)
    device = smart.fit(garage)
    smart.deliver(garage, date(2026, 12, 18), date(2026, 12, 18))
    request = requests.ask(world.fresh(garage), "1", wished_date=date(2027, 3, 1), today=TODAY)
    relief = LevyRelief.objects.create(
        customer=customer,
        point=home.point,
        kind=LevyRelief.Kind.values[0],
        declared_date=TODAY,
        first_date=TODAY,
    )
    move = Move(
        contract=home.contract, received_date=TODAY, move_out_date=date(2027, 3, 31), **NEW_HOME
    )
    move = moving.report(move, today=TODAY)
    inquiry = Inquiry(customer=customer, kind=Inquiry.Kind.COMPLAINT, received_date=TODAY)
    files = attachments.check([picture()])
    opening.submit(inquiry, "Siehe Foto.", files=files, by=customer.user, now=world.NOW)
    xrechnung = Document.objects.create(
        **{name: getattr(bill.invoice.document, name) for name in COPIED},
        einvoice=Document.EInvoice.XRECHNUNG,
    )
    item = customer.inbox.filter(document=bill.invoice.document).get()
    item.pk, item.document = None, xrechnung
    item.save()

    neighbour = world.supply_since(date(2026, 12, 1), people.OTTO).contract.customer.user
    story.order(people.NEWCOMER, TODAY)
    rows = (home, garage, home.contract, garage.contract, customer, notice, bill, move, inquiry)
    candidates = {
        "pk": sorted({row.pk for row in (*rows, Attachment.objects.get())}),
        "device_id": [device.pk],
        "request_id": [request.pk],
        "relief_id": [relief.pk],
        "key": [xrechnung.key],
        "kind": [relief.kind],
        "slug": [tariffs.SPECIAL],
        "name": ["preisblatt"],
        "home": [f"alt-{home.pk}"],
    }
    return customer.user, neighbour, candidates
