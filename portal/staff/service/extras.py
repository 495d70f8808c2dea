"""What customers order in the portal, for those who write or phone instead."""

from collections.abc import Iterable
from decimal import Decimal

from django import forms
from django.http import FileResponse, HttpRequest
from django.utils import timezone
from django.utils.translation import gettext_lazy as _

from portal.billing import cycles
from portal.billing.models import Bill
from portal.contracts.models import Supply
from portal.documents import responses
from portal.journeys.service import extra_bills, history
from portal.staff.frame import actions
from portal.staff.frame.actions import Data, Done, ObjectAction
from portal.staff.frame.blocks import Block, Facts
from portal.staff.frame.cells import Euros
from portal.staff.frame.forms import date_field
from portal.staff.frame.panels import download
from portal.staff.frame.roles import CLERKS

ORDERED = _("It is ordered.")


@download(Supply, "consumption_pdf", _("Consumption history"))
def consumption(request: HttpRequest, supply: Supply) -> FileResponse:
    content = history.as_pdf(supply, today=timezone.localdate())
    return responses.pdf(content, "verbrauch.pdf")


class ExtraBills(ObjectAction[Supply]):
    model = Supply
    roles = CLERKS
    opens_with_preview = False

    def applies(self) -> bool:
        return self.subject.open_period is not None

    @property
    def fee(self) -> Decimal:
        return extra_bills.bill_fee(self.subject, today=self.today)

    def preview(self, data: Data) -> Iterable[Block]:
        with actions.dry_run():
            self.perform(data)
        yield Facts("", [(_("Fee for each extra bill"), Euros(self.fee))])


@actions.register
class ChangeCycle(ExtraBills):
    slug, title = "choose_cycle", _("Change the billing cycle")
    is_rare = True

    def about(self) -> Iterable[Block]:
        yield Facts("", [(_("Applies from"), cycles.change_date(self.subject, today=self.today))])

    def fields(self) -> dict[str, forms.Field]:
        months = forms.TypedChoiceField(
            label=_("Billing cycle"),
            choices=Supply.Cycle.choices,
            coerce=int,
            initial=self.subject.cycle_months,
        )
        return {"months": months}

    def perform(self, data: Data) -> Done:
        extra_bills.change_cycle(self.subject, data["months"], shown_fee=self.fee, today=self.today)
        return Done(ORDERED)


@actions.register
class OrderInterimBill(ExtraBills):
    slug, title = "order_interim_bill", _("Order an interim bill")

    def fields(self) -> dict[str, forms.Field]:
        return {"last_date": date_field(_("Interim bill through"), initial=self.today)}

    def perform(self, data: Data) -> Done:
        extra_bills.order_interim_bill(
            self.subject, data["last_date"], shown_fee=self.fee, today=self.today
        )
        return Done(ORDERED)


@actions.register
class OrderCopy(ObjectAction[Bill]):
    model, slug, title = Bill, "order_copy", _("Send a paper copy")
    roles = CLERKS

    def preview(self, data: Data) -> Iterable[Block]:
        supply = self.subject.supply
        fee = Euros(extra_bills.copy_fee(supply, today=self.today))
        yield Facts("", [(_("Letter to"), supply.contract.customer.address), (_("Fee"), fee)])

    def perform(self, data: Data) -> Done:
        fee = extra_bills.copy_fee(self.subject.supply, today=self.today)
        extra_bills.order_copy(self.subject, shown_fee=fee, today=self.today)
        return Done(ORDERED)
