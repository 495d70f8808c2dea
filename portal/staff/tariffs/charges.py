from collections.abc import Iterable, Iterator
from typing import Any

from django.contrib import admin, messages
from django.db.models import QuerySet
from django.http import HttpRequest
from django.utils import timezone
from django.utils.translation import gettext_lazy as _

from portal.base import text
from portal.billing import rebilling
from portal.staff.frame import menu
from portal.staff.frame.blocks import Block, Notice
from portal.staff.frame.pages import Rows, StaffAdmin
from portal.staff.frame.panels import panel
from portal.staff.frame.roles import Role
from portal.staff.tariffs.modules import ModulesForm
from portal.staff.tariffs.tiers import TieredFormSet
from portal.tariffs import gaps
from portal.tariffs.models import Charge, ChargeRate, VatRate

LOCKED_ROWS = _(
    "Greyed rows have been billed and cannot be changed. Add a row with a later date instead."
)


class RateFormSet(TieredFormSet):
    def prices_of(self, row: ChargeRate) -> Iterator[tuple[object, ...]]:
        yield row.valid_from, row.grid_area_id, row.meter_kind


class Rates(Rows):
    model, formset = ChargeRate, RateFormSet
    fields = ["valid_from", "net", "grid_area", "meter_kind", "from_kwh"]

    def get_queryset(self, request: HttpRequest) -> QuerySet[ChargeRate]:
        return super().get_queryset(request).filter(withdrawn_at=None)


@admin.register(Charge)
class ChargeAdmin(StaffAdmin):
    menu = (menu.TARIFFS, 40)
    editors = (Role.TARIFFS,)
    columns = ["name", "kind", "unit", "is_yearly", "first_date", "last_date"]
    list_filter = ["kind"]
    form = ModulesForm  # type: ignore[assignment]
    fieldsets = [
        (None, {"fields": ["name", "name_en", "code", "kind", "unit", "position"]}),
        (
            _("When it applies"),
            {
                "fields": [
                    "is_yearly",
                    "first_date",
                    "last_date",
                    "modules",
                    "band",
                    "concession",
                    "needs_transformer",
                ]
            },
        ),
    ]
    inlines = [Rates]

    def get_readonly_fields(self, request: HttpRequest, obj: Any = None) -> list[str]:
        is_billed = obj and obj.rates.filter(is_frozen=True).exists()
        return ["code", "kind", "unit"] if is_billed else []

    def save_related(self, request: HttpRequest, form: Any, formsets: Any, change: bool) -> None:
        super().save_related(request, form, formsets, change)
        gaps.put_on_worklist(timezone.localdate())
        for rows in formsets:
            saved = [*rows.new_objects, *dict(rows.changed_objects)]
            for warning in rebilling.warnings(rate.valid_from for rate in saved):
                messages.warning(request, text.say(warning))


@panel(Charge, 10)
def why_locked(request: HttpRequest, charge: Charge) -> Iterable[Block]:
    if (
        request.user.has_perm("tariffs.change_charge")
        and charge.rates.filter(is_frozen=True).exists()
    ):
        yield Notice(LOCKED_ROWS)


@admin.register(VatRate)
class VatRateAdmin(StaffAdmin):
    menu = (menu.TARIFFS, 50)
    editors = (Role.TARIFFS,)
    columns = ["valid_from", "percent", "is_frozen"]

    def save_model(self, request: HttpRequest, obj: VatRate, form: Any, change: bool) -> None:
        super().save_model(request, obj, form, change)
        for warning in rebilling.warnings([obj.valid_from]):
            messages.warning(request, text.say(warning))
