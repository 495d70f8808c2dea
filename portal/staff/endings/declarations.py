"""Withdrawals and cancellations, and what staff decide about them."""

from collections.abc import Iterable

from django import forms
from django.contrib import admin
from django.http import HttpRequest
from django.utils.translation import gettext_lazy as _

from portal.contracts import succession
from portal.contracts.models import Contract, Declaration
from portal.customers.models import Customer
from portal.journeys.ending import declarations, matching, withdrawal
from portal.staff.frame import actions, menu
from portal.staff.frame.actions import Data, Done, ObjectAction
from portal.staff.frame.blocks import Block, Notice, Table, facts, table
from portal.staff.frame.dry_runs import letters_of
from portal.staff.frame.forms import reason_field
from portal.staff.frame.pages import RecordAdmin
from portal.staff.frame.panels import FIELDS, panel
from portal.staff.frame.roles import Role
from portal.supplier.models import WorkItem

Status = Declaration.Status
SENT = [
    *("kind", "received_at", "sent_date", "channel", "name", "reference", "postcode", "email"),
    *("wished_date", "reason", "new_street", "new_postcode", "new_city"),
]


@admin.register(Declaration)
class DeclarationAdmin(RecordAdmin):
    menu = (menu.CUSTOMERS, 42)
    columns = ["name", "kind", "received_at", "reference", "contract", "status", "motive"]
    list_select_related = ["contract__customer"]
    list_filter = ["status", "kind", "channel"]
    search_fields = ["name", "reference", "email", "=contract__number"]
    fieldsets = [
        (_("What was declared"), {"fields": [*SENT]}),
        (
            _("What became of it"),
            {"fields": ["status", "contract", "order", "receipt", "motive", "recorded_by"]},
        ),
    ]


@panel(Contract, FIELDS + 20)
def of_contract(request: HttpRequest, contract: Contract) -> Iterable[Block]:
    if rows := Declaration.objects.filter(contract__account=contract.account_id):
        yield table(_("Withdrawals and cancellations"), rows, "kind", "received_at", "status")


@panel(Customer, 22)
def of_customer(request: HttpRequest, customer: Customer) -> Iterable[Block]:
    if rows := Declaration.objects.filter(contract__customer=customer):
        columns = ("kind", "received_at", "contract__number", "status")
        yield table(_("Withdrawals and cancellations"), rows, *columns)


class Verdict(ObjectAction[Declaration]):
    model = Declaration
    roles = (Role.SERVICE,)

    def applies(self) -> bool:
        return self.subject.status == Status.TO_CHECK

    def about(self) -> Iterable[Block]:
        yield facts(_("What was declared"), self.subject, [*SENT, "contract"])

    def preview(self, data: Data) -> Iterable[Block]:
        return letters_of(lambda: self.perform(data))


@actions.register
class Accept(Verdict):
    slug, title = "accept", _("Let it take effect")
    settles = WorkItem.Kind.DECLARATION

    def about(self) -> Iterable[Block]:
        yield from super().about()
        if self.subject.contract is None:
            yield _suggested(matching.suggestions(self.subject))
        yield Notice(
            _("It counts from its receipt, even if it is late, and any stated ground is accepted.")
        )

    def fields(self) -> dict[str, forms.Field]:
        match = matching.find(self.subject)
        known = self.subject.contract or (match and (match.contract or match.order))
        return {
            "number": forms.CharField(
                label=_("Contract or order number"),
                initial=known.number if known else "",
                max_length=20,
            )
        }

    def perform(self, data: Data) -> Done:
        match = matching.by_number(data["number"])
        declarations.accept(self.subject, match, by=self.user, today=self.today)
        return Done(_("The declaration has taken effect, and the customer has been told."))


@actions.register
class Reject(Verdict):
    slug, title = "reject", _("Reject the declaration")
    in_bulk = True  # for a flood

    def fields(self) -> dict[str, forms.Field]:
        return {"reason": reason_field()}

    def preview(self, data: Data) -> Iterable[Block]:
        declaration = self.subject
        if declaration.contract:
            yield Notice(_("Only the special ground is rejected. The ordinary end stays."))
            yield from super().preview(data)
        elif declaration.email:
            words = _("The reason goes to %(email)s. That may be a stranger: name no contract.")
            yield Notice(words % {"email": declaration.email}, "warning")
        else:
            yield Notice(
                _("We have no email address. Please answer the sender yourself."), "warning"
            )

    def perform(self, data: Data) -> Done:
        declarations.reject(self.subject, reason=data["reason"], by=self.user, today=self.today)
        return Done(_("The declaration is rejected."))


@actions.register
class Undo(Verdict):
    slug, title = "undo", _("Undo: not from the holder")

    def applies(self) -> bool:
        declaration = self.subject
        has_effect = bool(declaration.contract_id or declaration.order_id)
        return has_effect and declaration.status in (Status.EFFECTIVE, Status.TO_CHECK)

    def perform(self, data: Data) -> Done:
        declarations.undo(self.subject, by=self.user, today=self.today)
        return Done(_("The declaration is undone, and the customer has been told."))


def _suggested(contracts: list[Contract]) -> Table:
    return Table(
        _("Contracts that could be meant"),
        [
            _("Contract"),
            _("Supply point"),
            _("Email address"),
            _("Withdrawal until"),
            _("Last day"),
        ],
        [
            [
                contract,
                [supply.point.address for supply in contract.supplies.all()],
                contract.customer.email,
                withdrawal.last_day(contract),
                succession.end_date(contract),
            ]
            for contract in contracts
        ],
    )
