"""Contracts and supplies. Their dates and bindings are changed only by processes."""

from collections.abc import Iterable

from django.contrib import admin
from django.http import HttpRequest
from django.utils.translation import gettext_lazy as _

from portal.contracts.models import Contract, Supply
from portal.ledger import instalments
from portal.staff.frame import menu
from portal.staff.frame.blocks import Block, facts, table
from portal.staff.frame.pages import RecordAdmin, StaffAdmin
from portal.staff.frame.panels import FIELDS, panel
from portal.staff.frame.roles import CLERKS


@admin.register(Contract)
class ContractAdmin(RecordAdmin):
    menu = (menu.CUSTOMERS, 30)
    columns = ["number", "customer", "concluded_date", "start_date", "end_date"]
    list_select_related = ["customer"]
    search_fields = ["=number", "customer__last_name", "customer__company"]
    fieldsets = [
        (
            _("Contract"),
            {"fields": ["customer", "order", "is_household", "mandate", "instalment_day"]},
        ),
        (
            _("Term and notice"),
            {"fields": ["concluded_date", "start_date", "first_term_end_date", "end_date"]},
        ),
    ]


@panel(Contract, FIELDS + 10)
def bindings(request: HttpRequest, contract: Contract) -> Iterable[Block]:
    supplies = contract.supplies.select_related("point")
    yield table(_("Supplies"), supplies, "point", "first_date", "last_date", "period_last_date")
    yield table(
        _("Agreed prices"),
        contract.price_bindings.select_related("sheet__tariff"),
        "valid_from",
        "sheet",
    )
    yield table(
        _("Agreed terms"),
        contract.terms_bindings.select_related("terms__tariff"),
        "valid_from",
        "terms",
    )


@admin.register(Supply)
class SupplyAdmin(StaffAdmin):
    menu = (menu.CUSTOMERS, 40)
    editors = CLERKS
    may_add_and_delete = False
    columns = ["contract", "point", "first_date", "last_date", "period_last_date"]
    list_select_related = ["contract__customer", "point"]
    list_filter = ["cycle_months"]
    search_fields = [
        "=contract__number",
        "=point__malo_id",
        "=point__meters__number",
        "point__street",
        "contract__customer__last_name",
    ]
    ordering = ["-pk"]
    fieldsets = [
        (_("Expected consumption"), {"fields": ["expected_kwh", "expected_kwh_nt", "earlier_kwh"]})
    ]


@panel(Supply, 10)
def dates(request: HttpRequest, supply: Supply) -> Iterable[Block]:
    yield facts(
        _("Supply period"),
        supply,
        ["contract__customer", "contract", "point", "point__malo_id", "first_date", "last_date"],
    )
    plan = instalments.present(supply)
    modules = (_("§14a module"), lambda supply: supply.modules.last())
    yield facts(
        _("Bills and instalments"),
        supply,
        [
            "cycle_months",
            "period_first_date",
            "period_last_date",
            (_("Instalment"), lambda _supply: plan),
            modules,
        ],
    )
