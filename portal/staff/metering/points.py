from collections.abc import Iterable

from django.contrib import admin
from django.http import HttpRequest
from django.utils.translation import gettext_lazy as _

from portal.customers.models import Customer
from portal.metering.models import Device, Meter, Register, SupplyPoint
from portal.staff.frame import actions, menu
from portal.staff.frame.blocks import Block, facts, table
from portal.staff.frame.pages import Rows, StaffAdmin
from portal.staff.frame.panels import panel
from portal.staff.frame.roles import CLERKS

METER_COLUMNS = ("number", "kind", "point", "point__malo_id", "installed_date", "removed_date")


class Devices(Rows):
    model = Device
    fields = [
        "kind",
        "kw",
        "commissioned_date",
        "removed_date",
        "has_control_box",
        "had_old_reduction",
    ]


@admin.register(SupplyPoint)
class SupplyPointAdmin(StaffAdmin):
    menu = (menu.METERING, 10)
    editors = CLERKS
    may_add_and_delete = False
    columns = ["street", "postcode", "city", "malo_id", "grid_area"]
    list_select_related = ["grid_area"]
    list_filter = ["grid_area"]
    search_fields = ["=malo_id", "=meters__number", "street"]
    ordering = ["-pk"]
    inlines = [Devices]
    fieldsets = [
        (_("Supply point"), {"fields": ["street", "postcode", "city", "malo_id", "melo_id"]}),
        (
            _("What decides the price"),
            {
                "fields": [
                    "grid_area",
                    "own_meter_operator",
                    "arrangement",
                    "concession",
                    "concession_nt",
                ]
            },
        ),
    ]


@panel(SupplyPoint, 10)
def tenants_and_meters(request: HttpRequest, point: SupplyPoint) -> Iterable[Block]:
    supplies = point.supplies.select_related("contract__customer")
    yield table(
        _("Supplies"), supplies, "contract", "contract__customer", "first_date", "last_date"
    )
    yield table(_("Meters"), point.meters.all(), "number", "kind", "installed_date", "removed_date")


class Registers(Rows):
    """Readings hang on a register's role, so only an exchange changes that."""

    model = Register
    fields = ["role", "obis"]
    readonly_fields = ["role"]
    max_num = 0
    can_delete = False


@admin.register(Meter)
class MeterAdmin(StaffAdmin):
    menu = (menu.METERING, 20)
    editors = CLERKS
    may_add_and_delete = False
    columns = METER_COLUMNS
    list_select_related = ["point"]
    list_filter = ["kind"]
    search_fields = ["number", "=point__malo_id"]
    ordering = ["-pk"]
    fields = ["number", "kind", "digits", "factor"]
    inlines = [Registers]


@panel(Meter, 10)
def place(request: HttpRequest, meter: Meter) -> Iterable[Block]:
    yield facts(
        _("Supply point"), meter, ["point", "point__malo_id", "installed_date", "removed_date"]
    )


@panel(Customer, 30)
def meters(request: HttpRequest, customer: Customer) -> Iterable[Block]:
    own = Meter.objects.filter(point__supplies__contract__customer=customer).distinct()
    action_column = (_("Action"), lambda meter: actions.offered(request, meter) or "")
    yield table(_("Meters"), own.select_related("point"), *METER_COLUMNS, action_column)
