from collections.abc import Iterable

from django import forms
from django.utils.translation import gettext_lazy as _

from portal.base import text
from portal.contracts.models import Contract, Order
from portal.journeys.ordering import deciding, verifying
from portal.ledger.models import InstalmentPlan
from portal.staff.frame import actions
from portal.staff.frame.actions import Data, Done, ObjectAction, dry_run
from portal.staff.frame.blocks import Block, Facts, Notice
from portal.staff.frame.cells import Euros
from portal.staff.frame.forms import date_field, reason_field
from portal.staff.frame.roles import Role
from portal.staff.orders.pages import summary
from portal.supplier.models import WorkItem


class Decision(ObjectAction[Order]):
    model = Order
    roles = (Role.SERVICE,)
    in_bulk = True

    def applies(self) -> bool:
        return self.subject.status == Order.Status.OPEN

    def about(self) -> Iterable[Block]:
        return summary(self.subject)


@actions.register
class Confirm(Decision):
    slug, title = "confirm", _("Confirm order")
    settles = WorkItem.Kind.ORDER

    def fields(self) -> dict[str, forms.Field]:
        if not self.is_alone:
            return {}
        earliest = deciding.start_date_for(self.subject, today=self.today)
        hint = _("%(day)s at the earliest.") % {"day": text.day(earliest)}
        return {"start_date": date_field(_("Start of supply"), initial=earliest, help_text=hint)}

    def preview(self, data: Data) -> Iterable[Block]:
        with dry_run():
            contract = self._confirm(data)
            plan = InstalmentPlan.objects.filter(supply__contract=contract).last()
            first = plan.items.first() if plan else None
        yield Facts(
            "",
            [
                (_("Start of supply"), contract.start_date),
                (_("First term until"), contract.first_term_end_date),
                (_("Instalment"), Euros(plan.amount) if plan else None),
                (_("First due on"), first.due_date if first else None),
                (_("The confirmation goes to"), contract.customer.email),
            ],
        )
        if not self.subject.malo_id:
            yield Notice(
                _("The order has no MaLo-ID. The supply point needs one before its first bill."),
                "warning",
            )

    def perform(self, data: Data) -> Done:
        contract = self._confirm(data)
        words = _("Order %(order)s is confirmed. Contract %(contract)s starts on %(day)s.")
        values = {
            "order": self.subject.number,
            "contract": contract.number,
            "day": text.day(contract.start_date),
        }
        return Done(words % values)

    def _confirm(self, data: Data) -> Contract:
        return deciding.confirm(
            self.subject, by=self.user, now=self.now, start_date=data.get("start_date")
        )


class DeclineForm(forms.Form):
    reason = reason_field()


@actions.register
class Decline(Decision):
    slug, title = "decline", _("Decline order")
    form_class = DeclineForm

    def preview(self, data: Data) -> Iterable[Block]:
        yield Facts(
            "",
            [
                (_("The refusal goes to"), self.subject.customer.email),
                (_("Reason"), data["reason"]),
            ],
        )

    def perform(self, data: Data) -> Done:
        deciding.decline(self.subject, reason=data["reason"], by=self.user, now=self.now)
        return Done(
            _("Order %(order)s is declined, and the customer is told.")
            % {"order": self.subject.number}
        )


@actions.register
class ResendLink(Decision):
    slug, title = "resend_link", _("Send the link again")

    def applies(self) -> bool:
        return self.subject.status == Order.Status.UNVERIFIED

    def preview(self, data: Data) -> Iterable[Block]:
        yield Facts("", [(_("The link goes to"), self.subject.customer.email)])

    def perform(self, data: Data) -> Done:
        verifying.remind(self.subject)
        return Done(
            _("The link is on its way to %(email)s.") % {"email": self.subject.customer.email}
        )
