"""From the ledger to the customer's mailbox."""

import io
from base64 import b64decode
from datetime import date
from decimal import Decimal

import pytest
from django.utils import timezone
from lxml import etree
from pypdf import PdfReader

from portal.base.text import number
from portal.billing import correction, issuing, run
from portal.billing.issuing import BillingContext
from portal.customers.models import Customer
from portal.demo import people
from portal.documents import archive, sending
from portal.documents.models import Letter, Mail
from portal.ledger import fees
from portal.ledger.models import Invoice
from portal.rules.messages import Message, Refusal
from portal.staff.frame.roles import Role
from portal.supplier.models import WorkItem
from portal.tariffs.models import Fee
from tests.einvoice.validators import faults, sums, texts
from tests.samples import LEITWEG_ID
from tests.staff import desk
from tests.web.visitor import DEBIT, Visitor
from tests.world import bill_on, fresh, pay_all_due, pdf_text, read, supply_since, work

START, END, BILLED = date(2025, 1, 1), date(2025, 12, 31), date(2026, 1, 8)


def a_year(person=people.BAKERY, **details):
    supply = supply_since(START, person)
    Customer.objects.update(**details)
    pay_all_due(supply, END)
    read(supply, END, **({"HT": 24_000, "NT": 19_000} if person.kwh_nt else {"ET": 13_000}))
    return fresh(supply)


def ledgers(invoice):
    return [invoice.net, invoice.vat, invoice.gross, invoice.prepaid, invoice.balance]


@pytest.mark.long
def test_a_business_bill_is_a_tagged_pdf_a3_whose_xml_agrees_with_pages_and_ledger(supplier):
    bill = bill_on(BILLED, a_year())
    document = issuing.document_of(bill)
    pdf = PdfReader(io.BytesIO(archive.pdf_of(document)))
    (xml,) = (content.decode() for content in pdf.attachments["factur-x.xml"])

    assert faults(xml) == []
    assert sums(xml) == ledgers(bill.invoice)
    assert bill.invoice.prepaid > 0
    pages = pdf_text(document)
    assert [amount for amount in sums(xml) if f"{number(abs(amount), 2)} €" not in pages] == []
    (prepaid,) = bill.invoice.totals["prepaid"]
    assert f"{number(prepaid['vat'], 2)} € Umsatzsteuer zu 19 %" in texts(xml, "Content")[-1]

    (file,) = (each.get_object() for each in pdf.root_object["/AF"])
    assert (file["/AFRelationship"], file["/EF"]["/F"]["/Subtype"]) == ("/Alternative", "/text/xml")
    assert pdf.root_object["/MarkInfo"]["/Marked"].value is True
    assert pdf.root_object["/StructTreeRoot"]["/K"]
    (rdf,) = etree.fromstring(pdf.root_object["/Metadata"].get_data())
    assert rdf.xpath(".//@*[local-name()='part']") == ["3"]
    stated = {
        etree.QName(each).localname: each.text for each in rdf.xpath("*/*") if each.prefix == "fx"
    }
    assert stated == {
        "DocumentType": "INVOICE",
        "DocumentFileName": "factur-x.xml",
        "Version": "1.0",
        "ConformanceLevel": "EN 16931",
    }
    assert {each.text for each in rdf.iterfind(".//{*}name")} == stated.keys()


def test_a_consumer_gets_no_e_invoice(supplier):
    document = issuing.document_of(bill_on(BILLED, a_year(people.ERIKA)))
    assert (document.einvoice, "xml" in document.content) == ("", False)


@pytest.mark.parametrize("leitweg_id", ["", LEITWEG_ID], ids=["ZUGFeRD", "XRechnung"])
@pytest.mark.long
def test_fees_reversals_and_corrections_are_e_invoices_that_match_the_ledger(supplier, leitweg_id):
    supply = a_year(leitweg_id=leitweg_id)
    bill_on(BILLED, supply)
    correction.correct(
        supply, since=START, reason=Message("Reversal"), occasion=BillingContext.on(BILLED)
    )
    for kind in (Fee.Kind.REMINDER, Fee.Kind.RECONNECTION):
        fees.charge(supply.contract, kind, today=BILLED, actual_cost=Decimal("50.00"))

    seen = []
    for invoice in Invoice.objects.order_by("serial"):
        xml = invoice.document.content["xml"]
        assert (faults(xml), sums(xml)) == ([], ledgers(invoice))
        assert invoice.document.einvoice == ("xrechnung" if leitweg_id else "zugferd")
        refers_to = texts(xml, "InvoiceReferencedDocument/IssuerAssignedID")
        seen.append(
            (
                *texts(xml, "ExchangedDocument/TypeCode"),
                *set(texts(xml, "CategoryCode")),
                *refers_to,
            )
        )
    assert seen == [
        ("380", "S"),
        ("384", "S", "R2026-000001"),
        ("380", "S", "R2026-000001"),
        ("380", "O"),
        ("380", "S"),
    ]


@pytest.mark.long
def test_a_business_that_chose_paper_gets_the_e_invoice_by_email_too(supplier):
    document = issuing.document_of(bill_on(BILLED, a_year(delivery="paper")))
    assert Letter.objects.filter(document=document).exists()
    assert document.mails.get().to == people.BAKERY.email


@pytest.mark.long
def test_a_public_body_is_held_without_its_leitweg_id_and_then_gets_xrechnung(supplier, mailoutbox):
    supply = a_year(kind="public")
    assert bill_on(BILLED, supply) is None
    (item,) = work(WorkItem.Kind.BILL)
    assert "Leitweg-ID" in item.cause_de
    with pytest.raises(Refusal, match="Leitweg-ID"):
        run.release(supply, BillingContext.on(BILLED))

    Customer.objects.update(leitweg_id=LEITWEG_ID)
    document = issuing.document_of(bill_on(BILLED, supply))
    sending.send(Mail.objects.latest("pk").pk, now=timezone.now())
    ((name, content, kind),) = mailoutbox[-1].attachments
    xml = content.decode()
    assert (name, kind, faults(xml)) == ("stromrechnung-r2026-000001.xml", "application/xml", [])
    assert texts(xml, "BuyerReference") == [LEITWEG_ID]
    assert texts(xml, "BuyerTradeParty/URIUniversalCommunication/URIID") == [LEITWEG_ID]
    assert b64decode(*texts(xml, "AttachmentBinaryObject")) == archive.pdf_of(document)
    assert LEITWEG_ID in pdf_text(document)

    clerk = Visitor(supply.contract.customer.user).open("/postfach/").follow("XRechnung")
    assert clerk.response.getvalue() == content
    stranger = Visitor(supply_since(person=people.JANE).contract.customer.user)
    assert stranger.open(clerk.path).response.status_code == 404


@pytest.mark.long
def test_a_public_body_gives_its_leitweg_id_with_its_order(supplier):
    search = "/tarife/?use=business&postcode=00100&kwh=12000&kwh_nt=4000&meter_kind=two_rate"
    town = {"kind": "public", "company": "Gemeinde Musterdorf"}
    visitor = Visitor().to_meter_step(search, "Gewerbe", leitweg_id="991-12345-74", **town)
    assert "Tippfehler" in visitor.problem("leitweg_id")
    visitor.press("Weiter", leitweg_id="991-12345-73").press("Weiter", meter_number="1ABC445")
    visitor.press("Weiter", occasion="move_in").press("Weiter", **DEBIT)
    visitor.press("zahlungspflichtig bestellen")
    assert Customer.objects.get().leitweg_id == "991-12345-73"


@pytest.mark.long
def test_a_business_without_an_email_address_is_on_the_worklist_until_it_has_its_e_invoice(
    supplier,
):
    document = issuing.document_of(bill_on(BILLED, a_year(delivery="paper", email="")))
    assert [item.subject for item in work(WorkItem.Kind.MAIL)] == [document]
    client = desk.clerk(Role.SERVICE)
    assert "E-Mail-Adresse" in desk.words(desk.preview(client, document, "send_einvoice"))
    assert not document.mails.exists()
    Customer.objects.update(email="buero@example.org")
    desk.do(client, document, "send_einvoice")
    assert document.mails.get().to == "buero@example.org" and not work(WorkItem.Kind.MAIL)
