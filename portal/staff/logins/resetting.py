from collections.abc import Iterable

from django.utils.translation import gettext_lazy as _

from portal.customers.models import User
from portal.security import second_factor
from portal.staff.frame import actions
from portal.staff.frame.actions import Data, Done, ObjectAction
from portal.staff.frame.blocks import Block, Notice


@actions.register
class ResetSecondFactor(ObjectAction[User]):
    model, slug, title = User, "reset_second_factor", _("Reset the second factor")
    roles = ()

    def applies(self) -> bool:
        is_colleague = self.subject.is_staff and self.subject != self.user
        return is_colleague and second_factor.is_set_up(self.subject)

    def preview(self, data: Data) -> Iterable[Block]:
        yield Notice(_("Make sure in person or by phone that your colleague asks for this."))
        yield Notice(_("The password is removed too, and every session ends."), "warning")

    def perform(self, data: Data) -> Done:
        second_factor.reset(self.subject)
        return Done(_("Your colleague has been asked by email to choose a new password."))
