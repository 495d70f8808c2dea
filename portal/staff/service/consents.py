from django.utils.translation import gettext_lazy as _

from portal.customers import consents
from portal.customers.models import Customer
from portal.journeys.service import details
from portal.staff.frame import actions
from portal.staff.frame.actions import Data, Done, ObjectAction
from portal.staff.frame.roles import Role


@actions.register
class StopAdvertising(ObjectAction[Customer]):
    """Only customers themselves give a consent, since we must be able to prove it."""

    model, slug, title = Customer, "stop_advertising", _("Record an objection to advertising")
    roles = (Role.SERVICE,)
    asks_first = False

    def applies(self) -> bool:
        return any(consents.is_given(self.subject, kind) for kind in consents.ADVERTISING)

    def perform(self, data: Data) -> Done:
        details.choose_advertising(self.subject, [], now=self.now)
        return Done(_("The customer no longer gets advertising."))
