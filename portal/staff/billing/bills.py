from collections.abc import Iterable

from django import forms
from django.contrib import admin
from django.db.models import Q, QuerySet
from django.http import HttpRequest, HttpResponseBase
from django.utils.translation import gettext_lazy as _

from portal.arrears import dunning_run
from portal.billing import correction, issuing
from portal.billing.issuing import BillingContext
from portal.billing.models import Bill
from portal.contracts.models import Supply
from portal.customers.models import Customer
from portal.rules import bill as calculator
from portal.rules.messages import Message
from portal.staff.billing import lines
from portal.staff.frame import actions, menu
from portal.staff.frame.actions import Data, Done, ObjectAction, dry_run
from portal.staff.frame.blocks import Block, Notice, Table, facts, table
from portal.staff.frame.cells import Column, Euros
from portal.staff.frame.filters import StateFilter
from portal.staff.frame.forms import reason_field
from portal.staff.frame.pages import RecordAdmin
from portal.staff.frame.panels import FIELDS, download, panel
from portal.staff.frame.roles import Role
from portal.staff.post import documents

FIGURES: list[Column] = [
    "invoice__issue_date",
    (_("Period"), lambda bill: bill.period),
    (_("Consumption in kWh"), lambda bill: bill.kwh.normalize()),
    (_("Gross"), lambda bill: Euros(bill.invoice.gross)),
    (_("Balance"), lambda bill: Euros(bill.invoice.balance)),
    "reversed_date",
]


class IsUnreversed(StateFilter):
    states = {
        "standing": (_("In force"), Q(reversed_date=None)),
        "reversed": (_("Reversed"), ~Q(reversed_date=None)),
    }


@admin.register(Bill)
class BillAdmin(RecordAdmin):
    menu = (menu.BILLING, 20)
    columns = ["invoice__number", "supply__contract__customer", *FIGURES]
    list_select_related = ["invoice", "supply__contract__customer"]
    list_filter = [IsUnreversed, "is_estimated", "is_final"]
    search_fields = [
        "=invoice__number",
        "=supply__contract__number",
        "supply__contract__customer__last_name",
    ]
    fieldsets = [
        (
            _("Electricity bill"),
            {
                "fields": [
                    "supply",
                    "first_date",
                    "last_date",
                    "is_estimated",
                    "is_final",
                    "reversed_date",
                    "replaces",
                ]
            },
        )
    ]

    def get_queryset(self, request: HttpRequest) -> QuerySet[Bill]:
        return super().get_queryset(request).defer("case")


@download(Bill, "pdf", _("Open PDF"))
def pdf(request: HttpRequest, bill: Bill) -> HttpResponseBase:
    return documents.pdf(request, issuing.document_of(bill))


@panel(Bill, 10)
def invoice(request: HttpRequest, bill: Bill) -> Iterable[Block]:
    replacement = (_("Replaced by"), lambda bill: getattr(bill, "replacement", None))
    yield facts(
        _("Invoice"),
        bill,
        [
            "supply__contract__customer",
            "invoice__issue_date",
            "invoice__due_date",
            *FIGURES[3:5],
            replacement,
        ],
    )


@panel(Bill, FIELDS + 10)
def calculation(request: HttpRequest, bill: Bill) -> Iterable[Block]:
    result = calculator.calculate(bill.case)
    yield lines.usage_of(result)
    yield lines.lines_of(result, _("Lines"))


def _listed(bills: QuerySet[Bill]) -> Table:
    rows = bills.select_related("invoice").defer("case").order_by("-pk")
    return table(_("Bills"), rows, "invoice__number", *FIGURES)


@panel(Customer, 40)
def of_customer(request: HttpRequest, customer: Customer) -> Iterable[Block]:
    yield _listed(Bill.objects.filter(supply__contract__customer=customer))


@panel(Supply, 30)
def of_supply(request: HttpRequest, supply: Supply) -> Iterable[Block]:
    yield _listed(supply.bills.all())


@actions.register
class Correct(ObjectAction[Bill]):
    model, slug, title = Bill, "correct", _("Correct bill")
    roles = (Role.BILLING,)

    def applies(self) -> bool:
        return self.subject.reversed_date is None

    def about(self) -> Iterable[Block]:
        yield Notice(
            _(
                "This bill and all later ones are reversed, and worked out again from the "
                "readings and rates now on file. So put those right first. If the next contract "
                "on this meter then opens with another reading, its bills are redone too."
            )
        )

    def fields(self) -> dict[str, forms.Field]:
        return {"reason": reason_field()}

    def preview(self, data: Data) -> Iterable[Block]:
        with dry_run():
            return [lines.corrections(self._correct(data))]

    def perform(self, data: Data) -> Done:
        new = self._correct(data)
        dunning_run.after_correction(new, today=self.today)
        numbers = ", ".join(map(str, new))
        return Done(_("Issued and sent in its place: %(bills)s.") % {"bills": numbers}, new[0])

    def _correct(self, data: Data) -> list[Bill]:
        return correction.correct(
            self.subject.supply,
            since=self.subject.first_date,
            reason=Message("The reason: {reason}", reason=data["reason"]),
            occasion=BillingContext.on(self.today, by_id=self.user.pk),
        )
