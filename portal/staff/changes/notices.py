"""Each contract's letter about a change."""

from collections.abc import Iterable

from django import forms
from django.contrib import admin
from django.http import HttpRequest
from django.utils.translation import gettext_lazy as _

from portal.contracts.models import Contract, Notice
from portal.journeys.changes import binding, objections
from portal.staff.frame import actions, blocks, menu
from portal.staff.frame.actions import Data, Done, ObjectAction, dry_run
from portal.staff.frame.blocks import Block, facts, table
from portal.staff.frame.cells import Column
from portal.staff.frame.dry_runs import letters_of
from portal.staff.frame.pages import RecordAdmin
from portal.staff.frame.panels import FIELDS, panel
from portal.staff.frame.roles import Role

STATE: list[Column] = [
    "status",
    "effective_date",
    "send_by_date",
    "by_post",
    "yearly_before",
    "yearly_after",
    (_("Cause"), lambda notice: notice.cause),
]


@admin.register(Notice)
class NoticeAdmin(RecordAdmin):
    menu = (menu.TARIFFS, 36)
    columns = ["contract", *STATE]
    list_select_related = ["contract__customer"]
    list_filter = ["status", "by_post", "change"]
    search_fields = ["=contract__number", "contract__customer__last_name"]
    fields = ["change", "contract", "document"]


@panel(Notice, 10)
def state(request: HttpRequest, notice: Notice) -> Iterable[Block]:
    yield facts(_("Progress"), notice, STATE)


@panel(Contract, FIELDS + 22)
def of_contract(request: HttpRequest, contract: Contract) -> Iterable[Block]:
    if rows := contract.notices.select_related("change__tariff"):
        yield table(_("Announced changes"), rows, "effective_date", "change", "status")


@actions.register
class Exempt(ObjectAction[Notice]):
    model, slug, title = Notice, "exempt", _("Exempt this contract")
    roles = (Role.SERVICE, Role.TARIFFS)
    in_bulk = True

    def applies(self) -> bool:
        return self.subject.status != Notice.Status.DROPPED

    def about(self) -> Iterable[Block]:
        notice = self.subject
        terms = notice.contract.terms_on(self.today)
        if notice.change.is_about_prices and terms.switch_suspends_price_change:
            yield blocks.Notice(
                _("Its terms spare a customer who has cancelled and shows that they are switching.")
            )

    def fields(self) -> dict[str, forms.Field]:
        return {"cause": forms.CharField(label=_("Cause"), max_length=200)}

    def preview(self, data: Data) -> Iterable[Block]:
        with dry_run():
            self.perform(data)
        yield blocks.Notice(_("The contract keeps its prices, its terms and its instalment."))
        if self.subject.document_id:
            yield blocks.Notice(
                _("If the customer has the letter already, please tell them yourself."), "warning"
            )

    def perform(self, data: Data) -> Done:
        binding.exempt(self.subject, cause=data["cause"], today=self.today)
        return Done(_("Contract %(number)s is exempt.") % {"number": self.subject.contract.number})


@actions.register
class RecordObjection(ObjectAction[Notice]):
    model, slug, title = Notice, "record_objection", _("Record an objection to the transfer")
    roles = (Role.SERVICE,)

    def applies(self) -> bool:
        return objections.is_possible(self.subject, today=self.today)

    def preview(self, data: Data) -> Iterable[Block]:
        return letters_of(lambda: self.perform(data))

    def perform(self, data: Data) -> Done:
        objections.object_to(self.subject, today=self.today)
        return Done(_("The objection is recorded, and the customer has been told."))
