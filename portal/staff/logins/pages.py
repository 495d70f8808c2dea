from typing import Any

from django import forms
from django.contrib import admin, messages
from django.contrib.admin.models import LogEntry
from django.db import models
from django.db.models import QuerySet
from django.http import HttpRequest
from django.utils.translation import gettext_lazy as _

from portal.customers import registration
from portal.customers.models import User
from portal.staff.frame import menu
from portal.staff.frame.forms import StaffForm
from portal.staff.frame.pages import RecordAdmin, StaffAdmin


class LoginForm(StaffForm):
    class Meta:
        labels = {"groups": _("Roles"), "is_superuser": _("Administrator")}
        help_texts = {
            "groups": _(
                "Every role may look at almost everything, and changes only what is its job."
            ),
            "is_superuser": _("May do everything, and manages logins and the company's details."),
        }

    def clean_email(self) -> str:
        return str(self.cleaned_data["email"]).lower()


@admin.register(User)
class LoginAdmin(StaffAdmin):
    """No role reaches this page, and it does not reach customers' logins."""

    menu = (menu.ADMINISTRATION, 20)
    viewers = ()
    form = LoginForm
    formfield_overrides = {models.ManyToManyField: {"widget": forms.CheckboxSelectMultiple}}
    columns = [
        "email",
        "name",
        (_("Roles"), lambda user: [group.name for group in user.groups.all()]),
        "is_active",
        "last_login",
    ]
    search_fields = ["email", "name"]
    ordering = ["email"]
    fields = ["email", "name", "groups", "is_superuser", "is_active"]

    def get_queryset(self, request: HttpRequest) -> QuerySet[User]:
        return super().get_queryset(request).filter(is_staff=True).prefetch_related("groups")

    def has_delete_permission(self, request: HttpRequest, obj: Any = None) -> bool:
        return False  # the history names them

    def get_readonly_fields(self, request: HttpRequest, obj: Any = None) -> list[str]:
        if obj == request.user:  # so that the last administrator cannot lock everyone out
            return ["email", "is_superuser", "is_active"]
        return ["email"] if obj else []

    def save_model(self, request: HttpRequest, obj: User, form: Any, change: bool) -> None:
        if change:
            obj.save()
            return
        obj.is_staff = True
        obj.set_unusable_password()
        obj.save()
        registration.mark_verified(obj)
        messages.info(
            request,
            _("Your colleague sets a password through the login page's link for a forgotten one."),
        )


@admin.register(LogEntry)
class LogAdmin(RecordAdmin):
    menu = (menu.ADMINISTRATION, 30)
    viewers = ()
    columns = [
        "action_time",
        "user",
        (_("Concerns"), lambda entry: entry.object_repr),
        (_("What happened"), LogEntry.get_change_message),
    ]
    list_select_related = ["user"]
    search_fields = ["object_repr", "=user__email"]
    fields = ["action_time", "user", "object_repr"]
