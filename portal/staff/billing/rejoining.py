"""Staff put right two bills on one meter that do not join."""

from collections.abc import Iterable

from django.utils.translation import gettext_lazy as _

from portal.base import text
from portal.billing.issuing import Occasion
from portal.billing.models import Bill
from portal.journeys import rejoining
from portal.staff.billing import lines
from portal.staff.frame import actions
from portal.staff.frame.actions import Act, Data, Done, rehearsal
from portal.staff.frame.blocks import Block, Notice, table
from portal.staff.frame.roles import Role
from portal.supplier.models import WorkItem


@actions.register
class Rejoin(Act[Bill]):
    model, slug, title = Bill, "rejoin", _("Make the bills join")
    roles = (Role.BILLING,)
    settles = WorkItem.Kind.KNOWN_FAULT
    may_be_ticked_off = True  # a bill may be too old to correct

    def applies(self) -> bool:
        earlier = rejoining.bill_before(self.subject)
        return earlier is not None and rejoining.is_broken(earlier, self.subject)

    def about(self) -> Iterable[Block]:
        yield table(
            _("The two bills"),
            filter(None, [rejoining.bill_before(self.subject), self.subject]),
            "invoice__number",
            "supply__contract__customer",
            (_("Period"), lambda bill: bill.period),
            (_("Consumption in kWh"), lambda bill: bill.kwh.normalize()),
        )

    def preview(self, data: Data) -> Iterable[Block]:
        with rehearsal():
            if new := self._rejoin():
                return [
                    Notice(_("The readings on file decide. If one is wrong, put it right first.")),
                    lines.corrections(new),
                ]
        ending = _(
            "The earlier supply will end on %(day)s, and its bills for later days are reversed. "
            "The next billing run bills what is left of it."
        )
        return [Notice(ending % {"day": text.day(self.subject.opening_date)}, "warning")]

    def perform(self, data: Data) -> Done:
        if new := self._rejoin():
            numbers = ", ".join(map(str, new))
            return Done(_("Issued and sent in its place: %(bills)s.") % {"bills": numbers}, new[0])
        return Done(_("The days that were billed twice are reversed."))

    def _rejoin(self) -> list[Bill]:
        return rejoining.rejoin(self.subject, occasion=Occasion.on(self.today, by_id=self.user.pk))
