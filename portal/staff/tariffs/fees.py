from collections.abc import Iterable

from django.contrib import admin
from django.http import HttpRequest
from django.utils import timezone
from django.utils.translation import gettext_lazy as _

from portal.rules.money import ZERO
from portal.staff.frame import menu
from portal.staff.frame.blocks import Block, Notice, Table
from portal.staff.frame.cells import Euros
from portal.staff.frame.pages import Rows, StaffAdmin
from portal.staff.frame.panels import panel
from portal.staff.frame.roles import Role
from portal.staff.tariffs.charges import LOCKED_ROWS
from portal.tariffs.models import Fee, FeeSchedule, VatRate


class Fees(Rows):
    model = Fee
    fields = ["kind", "valid_from", "amount", "vat", "cost", "usual_cost", "is_per_meter"]


@admin.register(FeeSchedule)
class FeeScheduleAdmin(StaffAdmin):
    menu = (menu.TARIFFS, 60)
    editors = (Role.TARIFFS,)
    columns = ["name", "name_en"]
    inlines = [Fees]


@panel(FeeSchedule, 10)
def net_and_gross(request: HttpRequest, schedule: FeeSchedule) -> Iterable[Block]:
    rows, fees = [], list(schedule.fees.all())
    for fee in fees:
        percent = VatRate.percent_on(max(fee.valid_from, timezone.localdate()))
        net, gross = (
            Euros(amount(vat_percent=percent, actual_cost=ZERO)) for amount in (fee.net, fee.gross)
        )
        rows.append([str(fee), fee.valid_from, net, gross, fee.get_cost_display()])
    yield Table(
        _("Net and gross"), [_("Fee"), _("Valid from"), _("Net"), _("Gross"), _("Charged is")], rows
    )
    if any(fee.is_frozen for fee in fees):
        yield Notice(LOCKED_ROWS)
