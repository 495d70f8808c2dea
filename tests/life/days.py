from datetime import date

from django.test import RequestFactory

from portal.contracts.models import Contract
from portal.customers.models import User
from portal.staff.home.work import url_for
from tests import world
from tests.web.visitor import Visitor

MONDAY = date(2025, 6, 2)
NEW_HOME = {"street": "Neuweg 2", "postcode": "00101", "city": "Musterstadt"}


def contract_of(supply):
    return Contract.objects.get(pk=supply.contract_id)


def page_of_holder(supply):
    return Visitor(supply.contract.customer.user).open(f"/vertrag/{supply.contract_id}/")


def cancel(number, visitor=None, **fields):
    facts = {"name": "Erika Mustermann", "postcode": "00100", "email": "wer@example.org"}
    page = (visitor or Visitor()).open("/kuendigen/")
    return page.press("jetzt kündigen", reference=number, **facts | fields)


def announce(change):
    world.announce(change, MONDAY)
    return change.notices.get()


def where_done(kind):
    """The address to which the one open worklist item of this kind leads."""
    (item,) = world.work(kind)
    request = RequestFactory().get("/")
    request.user = User(is_superuser=True)
    return url_for(request, item)
