"""Moves. Most are handled automatically; staff get those whose new home cannot be registered."""

from collections.abc import Iterable

from django import forms
from django.contrib import admin
from django.http import HttpRequest
from django.utils.translation import gettext_lazy as _

from portal.contracts.models import Contract, Move
from portal.journeys.ending import moving
from portal.staff.frame import actions, menu, work
from portal.staff.frame.actions import Data, Done, ObjectAction
from portal.staff.frame.blocks import Block, facts, table
from portal.staff.frame.dry_runs import letters_of, with_letters
from portal.staff.frame.forms import date_field
from portal.staff.frame.pages import RecordAdmin
from portal.staff.frame.panels import FIELDS, panel
from portal.staff.frame.roles import Role
from portal.supplier.models import WorkItem

ADDRESS = ["street", "postcode", "city"]
METER = ["meter_number", "meter_kind", "malo_id"]
EQUIPMENT = ["has_control_box", "has_device"]
OLD_HOME = ["contract", "received_date", "move_out_date", "last_date", "offer_by_date", "landlord"]


@admin.register(Move)
class MoveAdmin(RecordAdmin):
    menu = (menu.CUSTOMERS, 44)
    columns = ["contract", "received_date", "move_out_date", "street", "city", "status"]
    list_select_related = ["contract__customer"]
    list_filter = ["status"]
    search_fields = ["=contract__number", "contract__customer__last_name", "street"]
    fieldsets = [
        (_("Old home"), {"fields": ["status", *OLD_HOME, "declaration"]}),
        (_("New home"), {"fields": [*ADDRESS, "country", "move_in_date", *METER, *EQUIPMENT]}),
    ]


@panel(Move, 10)
def outcome(request: HttpRequest, move: Move) -> Iterable[Block]:
    if move.new_supply:
        yield facts(_("Supply of the new home"), move, ["new_supply", "new_supply__first_date"])


@panel(Contract, FIELDS + 21)
def of_contract(request: HttpRequest, contract: Contract) -> Iterable[Block]:
    if rows := Move.objects.filter(contract__account=contract.account_id):
        yield table(_("Moves"), rows, "move_out_date", "street", "city", "status")


@actions.register
class Record(ObjectAction[Contract]):
    model, slug, title = Contract, "record_move", _("Record a move")
    roles = (Role.SERVICE,)

    def applies(self) -> bool:
        return self.subject.withdrawn_date is None

    def fields(self) -> dict[str, forms.Field]:
        return {
            "received_date": date_field(
                _("Received"), initial=self.today, help_text=_("Notice periods run from this day.")
            ),
            "move_out_date": date_field(_("Moves out on")),
            **forms.fields_for_model(Move, ["landlord", *ADDRESS, "country"]),
            "move_in_date": date_field(_("Moves in on"), required=False),
            **forms.fields_for_model(Move, [*METER, *EQUIPMENT]),
        }

    def clean(self, form: forms.Form) -> None:
        if form.cleaned_data["received_date"] > self.today:
            form.add_error("received_date", _("This day is still to come."))

    def preview(self, data: Data) -> Iterable[Block]:
        return with_letters(lambda: work.causes(self._report(data)))

    def perform(self, data: Data) -> Done:
        return Done(_("The move is recorded, and the customer has been told."), self._report(data))

    def _report(self, data: Data) -> Move:
        return moving.report(Move(contract=self.subject, **data), today=self.today)


class Decision(ObjectAction[Move]):
    model = Move
    roles = (Role.SERVICE,)

    def applies(self) -> bool:
        return self.subject.status == Move.Status.TO_CHECK

    def about(self) -> Iterable[Block]:
        yield facts(_("Old home"), self.subject, OLD_HOME)

    def preview(self, data: Data) -> Iterable[Block]:
        return letters_of(lambda: self.perform(data))

    def afresh(self) -> Move:
        """A preview must leave the page's own row as it was."""
        return Move.objects.get(pk=self.subject.pk)


@actions.register
class CarryOver(Decision):
    slug, title = "carry_over", _("Supply the new home")
    settles = WorkItem.Kind.DECLARATION

    def fields(self) -> dict[str, forms.Field]:
        fields = forms.fields_for_model(Move, ["street", "city", *METER])
        fields["move_in_date"] = date_field(_("Moves in on"), required=False)
        for name, field in fields.items():
            field.initial = getattr(self.subject, name)
        fields["meter_number"].required = True
        return fields

    def perform(self, data: Data) -> Done:
        move = self.afresh()
        for name, value in data.items():
            setattr(move, name, value)
        moving.carry_over(move, by=self.user, today=self.today)
        return Done(_("The contract moves along, and the customer has been told."))


@actions.register
class GiveUp(Decision):
    slug, title = "give_up", _("End the contract instead")

    def perform(self, data: Data) -> Done:
        moving.give_up(self.afresh(), by=self.user, today=self.today)
        return Done(_("The contract ends, and the customer has been told."))
