from collections.abc import Iterable

from django.contrib import admin
from django.db.models import QuerySet
from django.http import FileResponse, HttpRequest
from django.utils.translation import gettext_lazy as _

from portal.customers.models import Customer
from portal.documents import archive, responses
from portal.documents.models import Document
from portal.rules.messages import Refusal
from portal.staff.frame import actions, menu
from portal.staff.frame.actions import Data, Done, ObjectAction
from portal.staff.frame.blocks import Block, facts, table
from portal.staff.frame.cells import Column, Link, url_of
from portal.staff.frame.pages import RecordAdmin
from portal.staff.frame.panels import download, panel
from portal.staff.frame.roles import CLERKS
from portal.supplier.models import WorkItem

LATEST = 12
PDF: Column = ("PDF", lambda document: Link("PDF", url_of(document, "pdf", document.pk)))


@admin.register(Document)
class DocumentAdmin(RecordAdmin):
    menu = (menu.POST, 30)
    columns = ["title", "inbox_item__customer", "kind", "issue_date", PDF]
    list_select_related = ["inbox_item__customer"]
    list_filter = ["kind"]
    search_fields = ["title", "=inbox_item__customer__number"]
    fields = ["kind", "issue_date", "language"]

    def get_queryset(self, request: HttpRequest) -> QuerySet[Document]:
        return super().get_queryset(request).defer("content")


@download(Document, "pdf", _("Open PDF"))
def pdf(request: HttpRequest, document: Document) -> FileResponse:
    return responses.pdf(archive.pdf_of(document), document.filename)


@download(Document, "xrechnung", "XRechnung (XML)", lambda document: document.is_xrechnung)
def xrechnung(request: HttpRequest, document: Document) -> FileResponse:
    return responses.xrechnung(document)


@panel(Document, 10)
def delivery(request: HttpRequest, document: Document) -> Iterable[Block]:
    mails = (_("Emails"), lambda document: list(document.mails.all()))
    yield facts(_("Delivery"), document, ["inbox_item__customer", "inbox_item__read_at", mails])


@panel(Customer, 70)
def of_customer(request: HttpRequest, customer: Customer) -> Iterable[Block]:
    rows = (
        Document.objects.filter(inbox_item__customer=customer)
        .select_related("inbox_item")
        .defer("content")
    )
    everything = Link(_("Show all"), f"{url_of(Document, 'changelist')}?q={customer.number}")
    yield table(
        _("Documents"),
        rows.order_by("-pk")[:LATEST],
        "title",
        "issue_date",
        "inbox_item__read_at",
        PDF,
        links=[everything],
    )


@actions.register
class MakePdf(ObjectAction[Document]):
    model, slug, title = Document, "make_pdf", _("Make the PDF again")
    roles = CLERKS
    settles = WorkItem.Kind.DOCUMENT
    asks_first = False

    def applies(self) -> bool:
        return self.subject.path is None

    def perform(self, data: Data) -> Done:
        try:
            archive.store(self.subject)
        except Exception as error:  # whatever failed the first time may fail again
            raise Refusal("The PDF could not be made: {error}", error=repr(error)) from error
        return Done(_("The PDF has been made."))
