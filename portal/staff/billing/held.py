"""A held bill is released, or tried again once its cause is gone."""

from collections.abc import Iterable

from django.utils.translation import gettext_lazy as _

from portal.billing import drafting, run
from portal.billing.issuing import BillingContext
from portal.billing.models import RunEntry
from portal.contracts.models import Supply
from portal.staff.billing import lines
from portal.staff.frame import actions, work
from portal.staff.frame.actions import Data, Done, ObjectAction, dry_run
from portal.staff.frame.blocks import Block, Facts, Notice, facts
from portal.staff.frame.cells import Euros
from portal.staff.frame.roles import Role
from portal.supplier.models import WorkItem
from portal.tariffs.catalog import Catalog


class OnHeldBill(ObjectAction[Supply]):
    model = Supply
    roles = (Role.BILLING,)
    in_bulk, long_from = True, 10

    def applies(self) -> bool:
        return work.open_on(self.subject).filter(kind=WorkItem.Kind.BILL).exists()

    def about(self) -> Iterable[Block]:
        yield facts(
            "",
            self.subject,
            ["contract__customer", "point", "period_first_date", "period_last_date"],
        )

    def billing_context(self) -> BillingContext:
        return BillingContext.on(self.today, by_id=self.user.pk)


@actions.register
class Release(OnHeldBill):
    slug, title = "release", _("Release bill")
    settles = WorkItem.Kind.BILL

    def preview(self, data: Data) -> Iterable[Block]:
        supply = Supply.objects.in_full().get(pk=self.subject.pk)
        with dry_run():
            invoice = run.release(supply, self.billing_context()).invoice
        if self.is_alone and supply.open_period:
            result = drafting.draft(supply, supply.open_period, catalog=Catalog()).result
            yield lines.usage_of(result)
            yield lines.lines_of(result, _("Draft"))
        yield Facts(
            "",
            [
                (_("Gross"), Euros(invoice.gross)),
                (_("Balance"), Euros(invoice.balance)),
                (_("Due"), invoice.due_date),
            ],
        )

    def perform(self, data: Data) -> Done:
        bill = run.release(self.subject, self.billing_context())
        return Done(_("Bill %(bill)s is issued and on its way.") % {"bill": bill}, bill)


@actions.register
class TryAgain(OnHeldBill):
    slug, title = "try_again", _("Try billing again")

    def preview(self, data: Data) -> Iterable[Block]:
        with dry_run():
            return [Notice(_outcome(self._attempt(simulate=True)))]

    def perform(self, data: Data) -> Done:
        entry = self._attempt(simulate=False)
        return Done(f"{self.subject}: {_outcome(entry)}", entry.bill)

    def _attempt(self, *, simulate: bool) -> RunEntry:
        return run.try_one(self.subject, self.billing_context(), simulate=simulate)


def _outcome(entry: RunEntry) -> str:
    return f"{entry.get_outcome_display()}. {entry.cause}".strip()
