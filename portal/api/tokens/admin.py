"""Superusers make and revoke the systems' tokens. Customer service can revoke a customer's."""

from collections.abc import Iterable
from typing import Any

from allauth.account.decorators import reauthentication_required
from django import forms
from django.contrib import admin
from django.core.exceptions import PermissionDenied
from django.http import HttpRequest, HttpResponse
from django.shortcuts import render
from django.urls import reverse
from django.utils.translation import gettext_lazy as _

from portal.api.models import HomeToken, Scope, SystemToken, Token
from portal.api.tokens import keeping
from portal.staff.frame import actions, cells, menu
from portal.staff.frame.actions import Data, Done, ObjectAction
from portal.staff.frame.blocks import Block, Facts, Notice
from portal.staff.frame.cells import Link
from portal.staff.frame.forms import StaffForm
from portal.staff.frame.pages import RecordAdmin, StaffAdmin
from portal.staff.frame.roles import Role

FACTS = ["name", "hint", "scopes", "created_at", "created_by", "last_used_at", "revoked_at"]

for kind in (SystemToken, HomeToken):
    cells.SPELLED[kind._meta.get_field("scopes")] = kind.spelled


class SystemTokenForm(StaffForm):
    scopes = forms.MultipleChoiceField(
        label=_("Rights"), choices=Scope.choices, widget=forms.CheckboxSelectMultiple
    )


@admin.register(SystemToken)
class SystemTokenAdmin(StaffAdmin):
    menu = (menu.ADMINISTRATION, 40)
    viewers = ()
    form = SystemTokenForm
    columns = ["name", "hint", "scopes", "last_used_at", "revoked_at"]
    ordering = ["-pk"]

    def is_locked(self, row: Any) -> bool:
        return True

    def get_fields(self, request: HttpRequest, obj: Any = None) -> Any:
        return FACTS if obj else ["name", "scopes"]

    def add_view(self, request: HttpRequest, *args: Any, **options: Any) -> HttpResponse:
        if not self.has_add_permission(request):
            raise PermissionDenied
        return reauthentication_required(super().add_view)(request, *args, **options)

    def save_model(self, request: HttpRequest, obj: Any, form: Any, change: bool) -> None:
        obj.created_by = request.user
        obj.secret = keeping.issue(obj)

    def response_add(self, request: HttpRequest, obj: Any, *args: Any) -> HttpResponse:
        """Not by a redirect with a message, which would leave the secret in a cookie."""
        blocks = [
            Notice(_("Copy it now. We cannot show it again."), "warning"),
            Facts(
                "",
                [
                    (_("API token"), obj.secret),
                    (_("Rights"), obj.rights),
                    (_("Documentation"), Link("OpenAPI", reverse("api_docs"))),
                ],
            ),
        ]
        context = {"title": obj.name, "opts": self.opts, "original": obj, "blocks": blocks}
        return render(request, "staff/page.html", self.admin_site.each_context(request) | context)


@admin.register(HomeToken)
class HomeTokenAdmin(RecordAdmin):
    menu = (menu.CUSTOMERS, 95)
    columns = ["name", "supply", "scopes", "last_used_at", "revoked_at"]
    list_select_related = ["supply__contract__customer", "supply__point"]
    search_fields = ["=supply__contract__number", "^hint"]
    fields = ["supply", *FACTS]


class Revoke(ObjectAction[Token]):
    slug, title = "revoke", _("Revoke the access")

    def applies(self) -> bool:
        return self.subject.revoked_at is None

    def preview(self, data: Data) -> Iterable[Block]:
        yield Notice(_("Whatever uses it is locked out at once, and for good."), "warning")

    def perform(self, data: Data) -> Done:
        keeping.revoke(self.subject, now=self.now)
        return Done(_("“%(name)s” no longer has access.") % {"name": self.subject.name})


@actions.register
class RevokeSystemToken(Revoke):
    model, roles = SystemToken, ()


@actions.register
class RevokeHomeToken(Revoke):
    model, roles = HomeToken, (Role.SERVICE,)
