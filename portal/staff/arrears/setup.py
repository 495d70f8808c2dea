from collections.abc import Iterable
from datetime import date
from typing import Any

from django import forms
from django.contrib import admin
from django.http import HttpRequest
from django.utils import timezone
from django.utils.translation import gettext_lazy as _

from portal.arrears import base_rates
from portal.arrears.models import BaseRate, HelpOffice, ReminderLevel
from portal.rules.arrears.interest import half_year
from portal.rules.periods import DAY
from portal.staff.frame import actions, menu
from portal.staff.frame.actions import Data, Done, ObjectAction
from portal.staff.frame.blocks import Block, Facts
from portal.staff.frame.pages import StaffAdmin
from portal.staff.frame.roles import CLERKS, Role
from portal.supplier.models import WorkItem

EDITORS = (Role.BILLING, Role.TARIFFS)


@admin.register(BaseRate)
class BaseRateAdmin(StaffAdmin):
    menu = (menu.ARREARS, 80)
    editors = EDITORS
    columns = ["valid_from", "percent"]

    def has_delete_permission(self, request: HttpRequest, obj: Any = None) -> bool:
        return False  # interest may rest on it

    def save_model(self, request: HttpRequest, obj: BaseRate, form: Any, change: bool) -> None:
        super().save_model(request, obj, form, change)
        base_rates.put_on_worklist(timezone.localdate())


@actions.register
class EnterNext(ObjectAction[BaseRate]):
    model, slug, title, roles = BaseRate, "enter_next", _("Enter the next base rate"), EDITORS
    settles = WorkItem.Kind.MISSING_DATA

    @property
    def next_date(self) -> date:
        return half_year(self.subject.valid_from).last + DAY

    def applies(self) -> bool:
        return self.next_date not in base_rates.on_file()

    def about(self) -> Iterable[Block]:
        yield Facts("", [(_("Valid from"), self.next_date)])

    def fields(self) -> dict[str, forms.Field]:
        return dict(forms.fields_for_model(BaseRate, ["percent"], localized_fields="__all__"))

    def clean(self, form: forms.Form) -> None:
        BaseRate(valid_from=self.next_date, **form.cleaned_data).full_clean()

    def preview(self, data: Data) -> Iterable[Block]:
        yield Facts("", [(_("Base rate"), str(BaseRate(valid_from=self.next_date, **data)))])

    def perform(self, data: Data) -> Done:
        rate = BaseRate.objects.create(valid_from=self.next_date, **data)
        base_rates.put_on_worklist(self.today)
        return Done(_("The base rate is entered: %(rate)s.") % {"rate": rate}, rate)


@admin.register(ReminderLevel)
class ReminderLevelAdmin(StaffAdmin):
    menu = (menu.ARREARS, 70)
    editors = EDITORS
    columns = ["number", "wait_days", "least_amount", "charges_fee", "charges_interest"]


@admin.register(HelpOffice)
class HelpOfficeAdmin(StaffAdmin):
    menu = (menu.ARREARS, 90)
    editors = CLERKS
    columns = ["name", "contact"]
