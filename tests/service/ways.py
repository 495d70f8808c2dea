import io

from django.core.files.uploadedfile import SimpleUploadedFile
from pypdf import PdfWriter

from portal.demo import logins, people
from portal.inquiries import opening
from portal.inquiries.models import Inquiry
from tests import world
from tests.web.visitor import Visitor

IBAN = "DE89370400440532013000"


def logged_in(user):
    """In English, and long enough ago that a sensitive page asks for the password."""
    visitor = Visitor(user)
    visitor.client.cookies["django_language"] = "en"
    return visitor


def stranger():
    return logged_in(world.supply_since(person=people.JANE).contract.customer.user)


def with_password(visitor, url):
    visitor.open(url)
    assert visitor.path == "/konto/erneut-anmelden/"
    form = {"password": logins.PASSWORD, "next": url}
    form["csrfmiddlewaretoken"] = visitor.value("csrfmiddlewaretoken")
    visitor.client.post(visitor.path, form)
    return visitor.open(url)


def ask(customer, kind, text="Bitte prüfen.", *, received_date=world.TODAY, files=(), **about):
    inquiry = Inquiry(customer=customer, kind=kind, received_date=received_date, **about)
    return opening.submit(inquiry, text, files=files, by=customer.user, now=world.NOW)


def pdf_file(name="brief.pdf", password=None):
    writer, output = PdfWriter(), io.BytesIO()
    writer.add_blank_page(100, 100)
    if password:
        writer.encrypt(password)
    writer.write(output)
    return SimpleUploadedFile(name, output.getvalue())


def mail_text(customer):
    return " ".join(world.last_mail(customer.email).text.split())


def set_fee(supply, kind, amount, *, cost="flat"):
    """Net, with VAT on top."""
    fees = supply.contract.tariff_on(world.TODAY).fee_schedule.fees
    fees.create(kind=kind, amount=amount, vat="on_top", cost=cost, valid_from=world.TODAY)
