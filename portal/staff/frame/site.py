"""The admin site. Logging in and out, and passwords, are allauth's business."""

from collections import defaultdict
from collections.abc import Callable
from typing import Any

from allauth.account.decorators import secure_admin_login
from django.contrib import admin
from django.contrib.auth.decorators import login_not_required
from django.http import HttpRequest, HttpResponse
from django.shortcuts import redirect
from django.urls import URLPattern, URLResolver, path
from django.utils.decorators import method_decorator
from django.utils.text import capfirst
from django.utils.translation import gettext_lazy as _
from django.views.i18n import set_language

from portal.security import second_factor
from portal.staff.frame import cells
from portal.staff.frame.menu import Heading
from portal.supplier.models import Supplier

View = Callable[..., HttpResponse]

# Pages that belong to no model, by route and name. Each checks its own permissions.
VIEWS: dict[tuple[str, str], View] = {("language/", "language"): set_language}


def page(route: str, name: str) -> Callable[[View], View]:
    def register(view: View) -> View:
        VIEWS[route, name] = view
        return view

    return register


@page("colour.css", "colour")
def colour(request: HttpRequest) -> HttpResponse:
    accent = Supplier.get_or_blank().colour
    return HttpResponse(f":root {{ --brand: {accent}; }}", content_type="text/css")


class StaffSite(admin.AdminSite):
    site_title = site_header = _("Back office")
    empty_value_display = "–"

    def admin_view(self, view: Any, cacheable: bool = False) -> Any:
        return super().admin_view(second_factor.required(view), cacheable)

    def get_urls(self) -> list[URLPattern | URLResolver]:
        own = [
            path(route, self.admin_view(view), name=name) for (route, name), view in VIEWS.items()
        ]
        return [*own, *super().get_urls()]

    @method_decorator([login_not_required, secure_admin_login])
    def login(self, request: HttpRequest, extra_context: Any = None) -> HttpResponse:
        return redirect("admin:index")

    def logout(self, request: HttpRequest, extra_context: Any = None) -> Any:
        return redirect("account_logout")

    def password_change(self, request: HttpRequest, extra_context: Any = None) -> Any:
        return redirect("account_change_password")

    def password_change_done(self, request: HttpRequest, extra_context: Any = None) -> Any:
        return redirect("admin:index")

    def app_index(self, request: HttpRequest, app_label: str, extra_context: Any = None) -> Any:
        return redirect("admin:index")

    def get_app_list(self, request: HttpRequest, app_label: str | None = None) -> list[Any]:
        """The menu: by area of work, not by package."""
        groups: dict[Heading, list[tuple[int, cells.Link]]] = defaultdict(list)
        for model, model_admin in self._registry.items():
            place = getattr(model_admin, "menu", None)
            if place and model_admin.has_view_permission(request):
                name = capfirst(model._meta.verbose_name_plural)
                groups[place[0]].append(
                    (place[1], cells.Link(name, cells.url_of(model, "changelist")))
                )
        menu = []
        for heading in sorted(groups, key=lambda heading: heading.position):
            links = [link for _place, link in sorted(groups[heading], key=lambda entry: entry[0])]
            current = next((link for link in links if request.path.startswith(link.url)), None)
            menu.append({"title": heading.title, "links": links, "current": current})
        return menu
