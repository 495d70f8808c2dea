from typing import Any

from django.contrib import admin
from django.db.models import QuerySet
from django.http import HttpRequest
from django.utils.translation import gettext_lazy as _

from portal.customers.models import Customer, Partner
from portal.staff.customers import search
from portal.staff.frame import menu
from portal.staff.frame.forms import StaffForm
from portal.staff.frame.pages import Rows, StaffAdmin
from portal.staff.frame.roles import Role


class CustomerForm(StaffForm):
    def clean_email(self) -> str:
        return str(self.cleaned_data["email"]).lower()


class Partners(Rows):
    model = Partner
    fields = ["first_name", "last_name", "birth_date"]


@admin.register(Customer)
class CustomerAdmin(StaffAdmin):
    menu = (menu.CUSTOMERS, 10)
    editors = (Role.SERVICE,)
    may_add_and_delete = False
    form = CustomerForm
    columns = [
        (_("Name"), lambda customer: customer.name),
        "number",
        "street",
        "postcode",
        "city",
        "email",
    ]
    list_filter = ["kind", "delivery", ("user", admin.EmptyFieldListFilter)]
    search_fields = ["number"]
    ordering = ["-pk"]
    inlines = [Partners]
    fieldsets = [
        (title, {"fields": [*names.split()]})
        for title, names in (
            (
                _("Name and address"),
                "salutation first_name last_name birth_date street postcode city country",
            ),
            (_("Contact"), "email phone language delivery"),
            (
                _("Company"),
                "company contact_person register_court register_number tax_id leitweg_id",
            ),
        )
    ]

    def get_search_results(
        self, request: HttpRequest, queryset: QuerySet[Any], search_term: str
    ) -> tuple[QuerySet[Any], bool]:
        return queryset.filter(search.matching(search_term)) if search_term else queryset, False
