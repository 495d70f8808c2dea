"""An e-invoice that could not go out, because the business had given no email address."""

from collections.abc import Iterable

from django.utils.translation import gettext_lazy as _

from portal.customers import inbox
from portal.customers.models import Customer
from portal.documents.models import Document
from portal.staff.frame import actions
from portal.staff.frame.actions import Data, Done, ObjectAction, dry_run
from portal.staff.frame.blocks import Block, Facts
from portal.staff.frame.roles import CLERKS
from portal.supplier.models import WorkItem


@actions.register
class SendEinvoice(ObjectAction[Document]):
    model, slug, title = Document, "send_einvoice", _("Send the e-invoice")
    roles = CLERKS
    settles = WorkItem.Kind.MAIL
    may_be_ticked_off = True  # it may have been handed over in another way

    @property
    def customer(self) -> Customer:
        return Customer.objects.get(inbox__document=self.subject)

    def applies(self) -> bool:
        return self.is_on_worklist()

    def about(self) -> Iterable[Block]:
        yield Facts("", [(_("Customer"), self.customer)])

    def preview(self, data: Data) -> Iterable[Block]:
        with dry_run():
            self.perform(data)
        yield Facts("", [(_("The mail goes to"), self.customer.email)])

    def perform(self, data: Data) -> Done:
        customer = self.customer
        inbox.send_einvoice(customer, self.subject, by=self.user)
        return Done(_("The e-invoice is on its way to %(email)s.") % {"email": customer.email})
