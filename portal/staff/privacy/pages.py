from collections.abc import Iterable

from django.contrib import admin
from django.http import FileResponse, HttpRequest
from django.utils import timezone
from django.utils.translation import gettext_lazy as _

from portal.base import text
from portal.customers import retention
from portal.customers.models import Customer, Erasure
from portal.privacy import archive, erasure
from portal.staff.frame import actions, menu
from portal.staff.frame.actions import Data, Done, ObjectAction
from portal.staff.frame.blocks import Block, Facts, Notice, facts
from portal.staff.frame.pages import RecordAdmin
from portal.staff.frame.panels import download, panel
from portal.staff.frame.roles import Role

DATES = ["requested_date", "locked_date", "next_date", "completed_date"]


@admin.register(Erasure)
class ErasureAdmin(RecordAdmin):
    """By number only, so that it is no list of names."""

    menu = (menu.ADMINISTRATION, 40)
    columns = ["customer__number", *DATES]
    list_select_related = ["customer"]
    search_fields = ["=customer__number"]
    fields = [*DATES]


@panel(Customer, 5)
def state(request: HttpRequest, customer: Customer) -> Iterable[Block]:
    if row := Erasure.objects.filter(customer=customer).first():
        if row.locked_date:
            yield Notice(
                _("This data is locked. Use it only for audits and legal claims."), "error"
            )
        yield facts(_("Erasure"), row, DATES)


@actions.register
class Erase(ObjectAction[Customer]):
    model, slug, title = Customer, "erase", _("Record a request for erasure")
    roles = (Role.SERVICE,)

    def applies(self) -> bool:
        return not Erasure.objects.filter(customer=self.subject).exists()

    def preview(self, data: Data) -> Iterable[Block]:
        if causes := erasure.obstacles(self.subject):
            yield from (Notice(text.say(cause), "warning") for cause in causes)
            yield Notice(
                _("The customer is told so. Erasure follows by itself once it is settled.")
            )
            return
        yield Notice(_("The next daily job erases all that we need not keep, for good."), "warning")
        if self.subject.contracts.exists():
            since = erasure.last_dealing(self.subject)
            names = (_("Letters"), _("Bills and readings"), _("Name and address"))
            days = (retention.erasable_from(since, years) for years in erasure.PERIODS)
            yield Facts(_("Locked, and erased from"), list(zip(names, days, strict=True)))
        if not self.subject.email:
            yield Notice(_("We have no email address. Please confirm the erasure by letter."))

    def perform(self, data: Data) -> Done:
        erasure.request(self.subject, today=self.today)
        return Done(_("The request for erasure is noted."))


@actions.register
class KeepAfterAll(ObjectAction[Customer]):
    model, slug, title = Customer, "keep", _("The customer no longer wants erasure")
    roles = (Role.SERVICE,)
    asks_first = False

    def applies(self) -> bool:
        return Erasure.objects.filter(customer=self.subject, locked_date=None).exists()

    def perform(self, data: Data) -> Done:
        erasure.take_back(self.subject)
        return Done(_("The request for erasure is taken back."))


@download(Customer, "archive", _("All data as ZIP"), like=Erase)  # it holds whole IBANs too
def everything(request: HttpRequest, customer: Customer) -> FileResponse:
    file = archive.build([customer], login=None, today=timezone.localdate())
    return FileResponse(file, as_attachment=True, filename=f"daten-{customer.number}.zip")
