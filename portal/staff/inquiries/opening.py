"""What reaches us outside the portal, and the threads that staff begin."""

from collections.abc import Iterable
from decimal import Decimal
from typing import Any

from django import forms
from django.utils.translation import gettext_lazy as _

from portal.contracts.models import Supply
from portal.customers.models import Customer
from portal.inquiries import opening, threads
from portal.inquiries.models import Inquiry, Post
from portal.ledger.models import Invoice
from portal.rules.messages import Refusal
from portal.staff.frame import actions
from portal.staff.frame.actions import Data, Done, ObjectAction
from portal.staff.frame.blocks import Block, facts
from portal.staff.frame.forms import date_field, euros_field
from portal.staff.frame.roles import CLERKS
from portal.staff.inquiries.answering import OnInquiry, as_read, text_field

Channel = Inquiry.Channel
OUTSIDE = (Channel.LETTER, Channel.PHONE, Channel.EMAIL)


class InquiryForm(forms.Form):
    kind = forms.ChoiceField(
        label=_("Kind"), choices=Inquiry.Kind.choices, initial=Inquiry.Kind.COMPLAINT
    )
    channel = forms.ChoiceField(
        label=_("Came in"), choices=[(each.value, each.label) for each in OUTSIDE]
    )
    received_date = date_field(_("Received on"))
    text = text_field()
    supply = forms.ModelChoiceField(Supply.objects.all(), label=_("Supply point"), required=False)
    invoice = forms.ModelChoiceField(
        Invoice.objects.filter(reversal=None, reverses=None), label=_("Bill"), required=False
    )
    amount = euros_field(_("Instalment wanted, in euros"), least=Decimal(1), required=False)
    start_date = date_field(_("Planned start"), required=False)

    def __init__(self, *, customer: Customer, **options: Any) -> None:
        super().__init__(**options)
        for name in ("supply", "invoice"):
            field: Any = self.fields[name]
            field.queryset = field.queryset.filter(contract__customer=customer)


@actions.register
class Record(ObjectAction[Customer]):
    model, slug, title = Customer, "record_inquiry", _("Record a request or complaint")
    roles = CLERKS
    form_class = InquiryForm
    opens_with_preview = False

    def get_form_kwargs(self) -> dict[str, Any]:
        return {"customer": self.subject, "initial": {"received_date": self.today}}

    def preview(self, data: Data) -> Iterable[Block]:
        with actions.dry_run():
            inquiry = self._submit(data)
        yield facts(
            "", inquiry, ["kind", "received_date", "due_date", "supply", "invoice", "shown_fee"]
        )

    def perform(self, data: Data) -> Done:
        return Done(
            _("The request is recorded, and the customer gets a receipt."), self._submit(data)
        )

    def _submit(self, data: Data) -> Inquiry:
        values = {name: value for name, value in data.items() if name != "text"}
        inquiry = Inquiry(customer=self.subject, **values)
        return opening.submit(inquiry, data["text"], by=self.user, now=self.now)


@actions.register
class RecordReply(OnInquiry):
    slug, title = "record_reply", _("Record the customer's reply")
    asks_first = False

    def fields(self) -> dict[str, forms.Field]:
        received = date_field(_("Received on"), initial=self.today)
        return {"received_date": received, "text": text_field()}

    def clean(self, form: forms.Form) -> None:
        if form.cleaned_data["received_date"] > self.today:
            raise Refusal("The day of receipt cannot be in the future.")

    def perform(self, data: Data) -> Done:
        threads.receive(self.subject, **data, by=self.user, now=self.now)
        return Done(_("The reply is recorded."))


@actions.register
class WriteTo(ObjectAction[Customer]):
    model, slug, title = Customer, "write_to", _("Write to the customer")
    roles = CLERKS

    def fields(self) -> dict[str, forms.Field]:
        return {"text": text_field()}

    def preview(self, data: Data) -> Iterable[Block]:
        yield as_read(Post(text=data["text"]))

    def perform(self, data: Data) -> Done:
        inquiry = opening.write_to(self.subject, data["text"], by=self.user, now=self.now)
        return Done(_("The message is on its way."), inquiry)
