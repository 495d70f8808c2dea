"""Each grid operator's module prices and Module 3 windows, year by year."""

from collections.abc import Iterable
from typing import Any

from django import forms
from django.contrib import admin, messages
from django.http import HttpRequest
from django.utils import timezone
from django.utils.translation import gettext_lazy as _

from portal.base.forms import refusal_as_error
from portal.base.text import say
from portal.journeys.modules import windows
from portal.staff.frame import cells, menu
from portal.staff.frame.blocks import Block, Fragment, Notice, Table, table
from portal.staff.frame.forms import RowsFormSet, StaffForm
from portal.staff.frame.pages import Rows, StaffAdmin
from portal.staff.frame.panels import FIELDS, panel
from portal.staff.frame.roles import Role
from portal.staff.tariffs.year import EnterYear
from portal.supplier.models import GridArea
from portal.tariffs import module_sheets
from portal.tariffs.catalog import Catalog
from portal.tariffs.models import GridWindow, ModuleSheet


class WindowsFormSet(RowsFormSet):
    def clean(self) -> None:
        super().clean()
        if not any(self.errors):
            kept = (form for form in self.forms if form.cleaned_data.get("DELETE") is False)
            with refusal_as_error():
                module_sheets.refuse_overlaps([form.instance for form in kept])


class Windows(Rows):
    model, formset = GridWindow, WindowsFormSet
    fields = ["band", "start", "end"]


class SheetForm(StaffForm):
    quarters = forms.TypedMultipleChoiceField(
        label=_("Quarters in which the windows apply"),
        choices=[(quarter, f"Q{quarter}") for quarter in range(1, 5)],
        coerce=int,
        widget=forms.CheckboxSelectMultiple,
    )


@admin.register(ModuleSheet)
class ModuleSheetAdmin(StaffAdmin):
    menu = (menu.TARIFFS, 45)
    editors = (Role.TARIFFS,)
    columns = [
        (_("§14a sheet"), str),
        "quarters",
        (_("Warnings"), lambda sheet: len(list(module_sheets.warnings(sheet, Catalog())))),
    ]
    list_select_related = ["grid_area"]
    list_filter = ["year", "grid_area"]
    form = SheetForm
    fields = ["grid_area", "year", "quarters"]
    inlines = [Windows]

    def get_readonly_fields(self, request: HttpRequest, obj: Any = None) -> list[str]:
        return ["grid_area", "year"] if obj else []

    def save_related(self, request: HttpRequest, form: Any, formsets: Any, change: bool) -> None:
        super().save_related(request, form, formsets, change)
        for warning in module_sheets.warnings(form.instance, Catalog()):
            messages.warning(request, say(warning))
        is_changed = form.has_changed() or any(rows.has_changed() for rows in formsets)
        if is_changed and windows.after_change(form.instance, today=timezone.localdate()):
            messages.info(request, _("Bills that this changes will be corrected overnight."))


cells.SPELLED[ModuleSheet._meta.get_field("quarters")] = lambda own: [f"Q{each}" for each in own]


@panel(ModuleSheet, 10)
def picture_and_prices(request: HttpRequest, sheet: ModuleSheet) -> Iterable[Block]:
    catalog = Catalog()
    yield from (Notice(say(each), "warning") for each in module_sheets.warnings(sheet, catalog))
    quarters = ", ".join(f"Q{quarter}" for quarter in sorted(sheet.quarters))
    yield Fragment(
        "staff/windows.html", {"bands": module_sheets.active_day(sheet), "title": quarters}
    )
    prices = module_sheets.prices(sheet.grid_area, sheet.year, catalog)
    link = cells.Link(EnterYear.title, EnterYear.url(sheet.year))
    yield Table(
        _("Grid charges"),
        [_("Levy or charge"), _("Net"), _("Unit")],
        [[charge, net, charge.get_unit_display()] for charge, net in prices.items()],
        [link] if EnterYear.is_open_to(request) else [],
    )


@panel(GridArea, FIELDS + 20)
def sheets(request: HttpRequest, area: GridArea) -> Iterable[Block]:
    add = cells.Link(_("Add new"), f"{cells.url_of(ModuleSheet, 'add')}?grid_area={area.pk}")
    yield table(
        _("§14a sheets"),
        ModuleSheet.objects.filter(grid_area=area),
        "year",
        "quarters",
        links=[add],
    )
