"""Staff put right two bills on one meter that do not join."""

from collections.abc import Iterable

from django.utils.translation import gettext_lazy as _

from portal.base import text
from portal.billing.issuing import BillingContext
from portal.billing.models import Bill
from portal.journeys.verify import rejoining
from portal.rules.periods import DAY
from portal.staff.billing import lines
from portal.staff.frame import actions, cells
from portal.staff.frame.actions import Data, Done, ObjectAction, dry_run
from portal.staff.frame.blocks import Block, Notice, table
from portal.staff.frame.roles import Role
from portal.supplier.models import WorkItem


@actions.register
class Rejoin(ObjectAction[Bill]):
    model, slug, title = Bill, "rejoin", _("Make the bills join")
    roles = (Role.BILLING,)
    settles = WorkItem.Kind.KNOWN_FAULT
    may_be_ticked_off = True  # a bill may be too old to correct

    @classmethod
    def url_for_work(cls, item: WorkItem) -> str:
        bill = item.subject
        if isinstance(bill, Bill) and not rejoining.is_needed(bill):
            return cells.page_of(bill)  # another check has listed it
        return super().url_for_work(item)

    def applies(self) -> bool:
        return rejoining.is_needed(self.subject)

    def about(self) -> Iterable[Block]:
        both = filter(None, [rejoining.bill_before(self.subject), self.subject])
        yield table(
            _("The two bills"),
            Bill.objects.filter(pk__in=[bill.pk for bill in both]),
            "invoice__number",
            "supply__contract__customer",
            (_("Period"), lambda bill: bill.period),
            (_("Consumption in kWh"), lambda bill: bill.kwh.normalize()),
        )

    def preview(self, data: Data) -> Iterable[Block]:
        earlier = rejoining.bill_before(self.subject)
        with dry_run():
            if new := self._rejoin():
                return [
                    Notice(_("The readings on file decide. If one is wrong, put it right first.")),
                    lines.corrections(new),
                ]
        supply, day = rejoining.rivals(earlier or self.subject, self.subject)
        ending = _(
            "The supply %(supply)s will end on %(day)s, and its bills for later days are reversed. "
            "The next billing run bills what is left of it."
        )
        return [Notice(ending % {"supply": supply, "day": text.day(day - DAY)}, "warning")]

    def perform(self, data: Data) -> Done:
        if new := self._rejoin():
            numbers = ", ".join(map(str, new))
            return Done(_("Issued and sent in its place: %(bills)s.") % {"bills": numbers}, new[0])
        return Done(_("The days that were billed twice are reversed."))

    def _rejoin(self) -> list[Bill]:
        return rejoining.rejoin(
            self.subject, context=BillingContext.on(self.today, by_id=self.user.pk)
        )
