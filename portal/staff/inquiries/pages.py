from collections.abc import Iterable

from django.contrib import admin
from django.db.models import Q
from django.http import FileResponse, HttpRequest
from django.utils import timezone
from django.utils.translation import gettext_lazy as _

from portal.base import text
from portal.customers.models import Customer
from portal.inquiries import wording
from portal.inquiries.models import Attachment, Inquiry, Post
from portal.staff.frame import menu
from portal.staff.frame.blocks import Block, Fragment, Notice, facts, table
from portal.staff.frame.cells import Column, Link, url_of
from portal.staff.frame.filters import StateFilter
from portal.staff.frame.pages import RecordAdmin
from portal.staff.frame.panels import FIELDS, download, panel

STATE: Column = (_("Status"), lambda inquiry: inquiry.state)
DETAILS = [
    *("customer", "channel", "received_date", "due_date", "outcome", "supply", "invoice"),
    *("amount", "start_date", "shown_fee", "visit_date", "alternative_date"),
]


class Turn(StateFilter):
    states = {"open": (_("In progress"), ~Q(due_date=None)), "done": (_("Done"), Q(due_date=None))}


@admin.register(Inquiry)
class InquiryAdmin(RecordAdmin):
    menu = (menu.CUSTOMERS, 40)
    columns = ["number", "kind", "customer", "received_date", "due_date", STATE]
    list_select_related = ["customer"]
    list_filter = [Turn, "kind", "outcome"]
    search_fields = ["=number", "=customer__number", "customer__last_name", "customer__company"]
    fields = [*DETAILS]


@admin.register(Attachment)
class AttachmentAdmin(RecordAdmin):
    columns = ["name"]
    fields = ["name"]


@download(Attachment, "file", _("Download"))
def file(request: HttpRequest, attachment: Attachment) -> FileResponse:
    return FileResponse(attachment.file.open(), as_attachment=True, filename=attachment.name)


@panel(Inquiry, 10)
def warnings(request: HttpRequest, inquiry: Inquiry) -> Iterable[Block]:
    if inquiry.due_date and inquiry.due_date < timezone.localdate():
        yield Notice(_("The answer is overdue."), "error")
    if inquiry.supply and inquiry.start_date and inquiry.kind == Inquiry.Kind.GENERATION:
        earliest = wording.earliest_generation(inquiry.supply, today=inquiry.received_date)
        if earliest and inquiry.start_date < earliest:
            late = _("This notice is late. The terms allow a start from %(day)s.")
            yield Notice(late % {"day": text.day(earliest)}, "warning")


@panel(Inquiry, FIELDS + 10)
def thread(request: HttpRequest, inquiry: Inquiry) -> Iterable[Block]:
    for post in inquiry.posts.select_related("created_by").prefetch_related("attachments"):
        links = [Link(each.name, url_of(each, "file", each.pk)) for each in post.attachments.all()]
        if post.letter:
            links.append(Link(_("Open PDF"), url_of(post.letter, "pdf", post.letter.pk)))
        heading = f"{_author(post)}, {text.instant(post.created_at)}"
        yield Fragment("staff/post.html", {"heading": heading, "text": post.text, "links": links})


@panel(Customer, 30)
def of_customer(request: HttpRequest, customer: Customer) -> Iterable[Block]:
    rows = customer.inquiries.all()
    yield table(
        _("Requests and complaints"), rows, "number", "kind", "received_date", "due_date", STATE
    )


def so_far(request: HttpRequest, inquiry: Inquiry) -> Iterable[Block]:
    """What one reads before acting on a request."""
    yield from warnings(request, inquiry)
    yield facts(inquiry, inquiry, DETAILS)
    yield from thread(request, inquiry)


def _author(post: Post) -> str:
    by = post.created_by
    if post.is_ours:
        return (by.name or by.email) if by else str(_("Message from us"))
    name = post.inquiry.customer.name
    if by and by.is_staff:
        return str(
            _("%(name)s, recorded by %(clerk)s") % {"name": name, "clerk": by.name or by.email}
        )
    return name
