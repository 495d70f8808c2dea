from collections.abc import Iterator

from django.contrib import admin

from portal.staff.frame import actions, menu
from portal.staff.frame.pages import Rows, StaffAdmin
from portal.staff.frame.roles import Role
from portal.staff.frame.versions import CopyVersion
from portal.staff.tariffs.modules import ModulesForm
from portal.staff.tariffs.tariffs import CHECKBOXES
from portal.staff.tariffs.tiers import TieredFormSet
from portal.tariffs.models import HighRateTime, Price, PriceSheet


class PriceFormSet(TieredFormSet):
    def prices_of(self, row: Price) -> Iterator[tuple[object, ...]]:
        site = (row.grid_area_id, row.meter_kind, row.arrangement)
        for module in row.modules or [""]:
            yield row.name, row.unit, row.register, row.band, site, module


class Prices(Rows):
    model, form, formset = Price, ModulesForm, PriceFormSet
    template = "admin/edit_inline/stacked.html"  # too many fields for one line
    fields = [
        ("name", "net", "unit", "register", "from_kwh", "name_en"),
        ("grid_area", "meter_kind", "arrangement", "band", "modules"),
    ]


class HighRateTimes(Rows):
    model = HighRateTime
    fields = ["first_weekday", "last_weekday", "start", "end"]


@admin.register(PriceSheet)
class PriceSheetAdmin(StaffAdmin):
    menu = (menu.TARIFFS, 20)
    editors = (Role.TARIFFS,)
    columns = ["tariff", "valid_from", "remark", "is_frozen"]
    list_select_related = ["tariff"]
    list_filter = ["tariff"]
    fields = ["tariff", "valid_from", "on_top", "is_dynamic", "remark", "remark_en"]
    formfield_overrides = CHECKBOXES
    inlines = [Prices, HighRateTimes]


@actions.register
class CopySheet(CopyVersion):
    model = PriceSheet
    parts = ("prices", "high_rate_times")
