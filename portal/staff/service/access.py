from collections.abc import Iterable

from django.http import HttpRequest
from django.utils.translation import gettext_lazy as _

from portal.customers.models import Customer
from portal.inquiries.models import Dispatch
from portal.journeys.service import portal_codes
from portal.rules.messages import Refusal
from portal.staff.frame import actions
from portal.staff.frame.actions import Data, Done, ObjectAction
from portal.staff.frame.blocks import Block, Facts, Notice, table
from portal.staff.frame.panels import panel
from portal.staff.frame.roles import Role


@actions.register
class SendCode(ObjectAction[Customer]):
    model, slug, title = Customer, "send_code", _("Send an access code")
    roles = (Role.SERVICE,)
    in_bulk = True

    def preview(self, data: Data) -> Iterable[Block]:
        self._refuse_a_slip()
        yield Facts("", [(_("Letter to"), ", ".join(self.subject.addressee().lines))])
        if self.subject.user:
            moves = _("Whoever enters the code takes this customer away from the login %(email)s.")
            yield Notice(moves % {"email": self.subject.user.email}, "warning")

    def perform(self, data: Data) -> Done:
        self._refuse_a_slip()
        portal_codes.send(self.subject, today=self.today)
        return Done(
            _("The letter to %(name)s is in the print queue.") % {"name": self.subject.name}
        )

    def _refuse_a_slip(self) -> None:
        if self.subject.user and not self.is_alone:
            raise Refusal("This customer has a login. Send a code from their own page, if need be.")


@panel(Customer, 75)
def sent(request: HttpRequest, customer: Customer) -> Iterable[Block]:
    if codes := customer.portal_codes.all():
        yield table(_("Access codes"), codes, "issue_date", "last_date", "used_at")
    if dispatches := Dispatch.objects.filter(supply__contract__customer=customer):
        yield table(_("Sent on request"), dispatches, "date", "kind", "recipient", "document")
