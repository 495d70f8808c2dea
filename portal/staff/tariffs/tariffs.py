from collections.abc import Iterable
from typing import Any

from django import forms
from django.contrib import admin
from django.db import models
from django.http import HttpRequest
from django.utils.translation import gettext_lazy as _

from portal.staff.frame import menu
from portal.staff.frame.blocks import Block, table
from portal.staff.frame.cells import Link, url_of
from portal.staff.frame.pages import OVERRIDES, StaffAdmin
from portal.staff.frame.panels import panel
from portal.staff.frame.roles import Role
from portal.tariffs.models import PriceSheet, Tariff, Terms

CHECKBOXES: dict[Any, Any] = OVERRIDES | {
    models.ManyToManyField: {"widget": forms.CheckboxSelectMultiple}
}


@admin.register(Tariff)
class TariffAdmin(StaffAdmin):
    menu = (menu.TARIFFS, 10)
    editors = (Role.TARIFFS,)
    columns = ["name", "use", "is_offered", "for_private", "for_business", "fee_schedule"]
    list_select_related = ["fee_schedule"]
    formfield_overrides = CHECKBOXES | {
        models.TextField: {"widget": forms.Textarea({"rows": 2, "cols": 70})}
    }
    fieldsets = [
        (
            _("Offer"),
            {
                "fields": [
                    "name",
                    "name_en",
                    "slug",
                    "description",
                    "description_en",
                    "use",
                    "is_offered",
                ]
            },
        ),
        (
            _("Who may order"),
            {
                "fields": [
                    "grid_areas",
                    "for_private",
                    "for_business",
                    "max_kwh",
                    "asks_register_data",
                    "may_decline_prepayment_meter",
                ]
            },
        ),
        (
            _("Bills and instalments"),
            {"fields": ["billing_month", "billing_day", "weights", "fee_schedule", "fuel_product"]},
        ),
    ]


@panel(Tariff, 10)
def versions(request: HttpRequest, tariff: Tariff) -> Iterable[Block]:
    def adding(model: type[models.Model]) -> list[Link]:
        link = Link(_("Add new"), f"{url_of(model, 'add')}?tariff={tariff.pk}")
        return [link] if admin.site.get_model_admin(model).has_add_permission(request) else []

    yield table(
        _("Price sheets"), tariff.sheets.all(), "valid_from", "is_frozen", links=adding(PriceSheet)
    )
    yield table(
        _("Contract terms"),
        tariff.terms.all(),
        "valid_from",
        "notice",
        "guarantee",
        "is_frozen",
        links=adding(Terms),
    )
