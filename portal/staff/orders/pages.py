from collections.abc import Iterable
from typing import Any

from django import forms
from django.contrib import admin
from django.http import HttpRequest
from django.utils.translation import gettext_lazy as _

from portal.base.forms import refusal_as_error
from portal.contracts.models import Order
from portal.staff.frame import menu
from portal.staff.frame.blocks import Block, facts, table
from portal.staff.frame.forms import StaffForm
from portal.staff.frame.pages import StaffAdmin
from portal.staff.frame.panels import panel
from portal.staff.frame.roles import Role
from portal.tariffs import offers


class OrderForm(StaffForm):
    def clean_postcode(self) -> str:
        postcode: str = self.cleaned_data["postcode"]
        with refusal_as_error():
            area = offers.grid_area_of(postcode)
        if area != self.instance.grid_area:
            raise forms.ValidationError(
                _("This postcode is in another grid area. That needs a new order.")
            )
        return postcode


@admin.register(Order)
class OrderAdmin(StaffAdmin):
    """What the customer typed can be corrected. What they agreed to cannot."""

    menu = (menu.CUSTOMERS, 20)
    editors = (Role.SERVICE,)
    may_add_and_delete = False
    form = OrderForm
    columns = [
        "number",
        "customer",
        (_("Tariff"), lambda order: str(order.sheet.tariff)),
        "street",
        "status",
        "placed_at",
    ]
    list_select_related = ["customer", "sheet__tariff"]
    list_filter = ["status", "occasion"]
    search_fields = ["=number", "=meter_number", "customer__last_name", "customer__company"]
    ordering = ["-pk"]
    fieldsets = [
        (
            _("Supply point"),
            {"fields": ["street", "postcode", "city", "malo_id", "meter_number", "meter_kind"]},
        ),
        (
            _("Consumption and reading"),
            {
                "fields": [
                    "expected_kwh",
                    "expected_kwh_nt",
                    "reading_date",
                    "reading",
                    "reading_nt",
                ]
            },
        ),
        (
            _("Start of supply"),
            {
                "fields": [
                    "occasion",
                    "wished_start_date",
                    "old_supplier",
                    "old_customer_number",
                    "old_contract_end_date",
                ]
            },
        ),
    ]

    def is_locked(self, row: Any) -> bool:
        return row is not None and row.status not in Order.UNDECIDED


def summary(order: Order) -> Iterable[Block]:
    yield facts(
        _("Order"),
        order,
        [
            "status",
            "placed_at",
            "customer",
            "customer__email",
            "stated_customer_number",
            (_("Supply point"), lambda order: order.address),
            "meter_number",
            "malo_id",
            "occasion",
            "wished_start_date",
            "remark",
            (_("Contract"), lambda order: getattr(order, "contract", None)),
            "decided_at",
            "decided_by",
            "decline_reason",
        ],
    )
    yield facts(
        _("Agreed"),
        order,
        [
            "sheet",
            "terms",
            "yearly_cost",
            "arrangement",
            "heating",
            "module",
            (
                _("Payment by"),
                lambda order: order.mandate.account if order.mandate else _("Bank transfer"),
            ),
            "mandate",
            "wants_early_start",
            "gives_power_of_attorney",
        ],
    )


@panel(Order, 10)
def overview(request: HttpRequest, order: Order) -> Iterable[Block]:
    yield from summary(order)
    if order.devices.exists():
        yield table(
            _("Devices"), order.devices.all(), "kind", "kw", "commissioned_date", "has_control_box"
        )
