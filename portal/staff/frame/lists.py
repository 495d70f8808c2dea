"""What every list has: columns from field paths, list and bulk actions, and an export."""

import re
from collections.abc import Callable, Sequence
from functools import cached_property, partial
from itertools import chain
from typing import Any, ClassVar

from django.contrib import admin, messages
from django.contrib.admin.options import IncorrectLookupParameters
from django.core.exceptions import PermissionDenied
from django.db.models import Model, QuerySet
from django.http import HttpRequest, HttpResponse
from django.shortcuts import redirect
from django.utils.text import capfirst
from django.utils.translation import gettext as _

from portal.privacy import locks
from portal.staff.frame import actions, attempts, cells, export, record
from portal.staff.frame.actions import ObjectAction
from portal.staff.frame.cells import Column, Link


class ListAdmin(admin.ModelAdmin[Any]):
    columns: ClassVar[Sequence[Column]] = ()
    lookups: ClassVar[Sequence[str]] = ()  # that links to the list use, besides its filters

    list_per_page = 50
    show_full_result_count = False
    show_facets = admin.ShowFacets.NEVER

    @cached_property
    def _displays(self) -> list[Any]:
        return [self._display(index, column) for index, column in enumerate(self.columns)]

    def _display(self, index: int, column: Column) -> Callable[[Model], str]:
        @admin.display(
            description=cells.label_of(self.model, column),
            ordering=column if isinstance(column, str) else None,
        )
        def display(row: Model) -> str:
            value = cells.value_of(row, column)
            return cells.html(value) if index else cells.plain(value) or "–"

        display.__name__ = column if isinstance(column, str) else f"column_{index}"
        return display

    def get_queryset(self, request: HttpRequest) -> QuerySet[Any]:
        rows = super().get_queryset(request)
        return rows if request.user.is_superuser else locks.without_locked(rows)

    def lookup_allowed(self, lookup: str, value: str, request: Any = None) -> bool:
        """Django allows any column, and so would give a masked value away letter by letter."""
        filters = (each[0] if isinstance(each, tuple) else each for each in self.list_filter)
        paths = [getattr(each, "parameter_name", each) for each in filters]
        return lookup in self.lookups or any(
            re.fullmatch(f"{path}(__id)?(__(exact|isnull|isempty|gte|lt))?", lookup)
            for path in paths
        )

    def tools(self, request: HttpRequest) -> list[Link]:
        return actions.links(
            request, *(action for action in actions.list_actions() if action.model is self.model)
        )

    def get_list_display(self, request: HttpRequest) -> list[Any]:
        return self._displays

    def get_actions(self, request: HttpRequest) -> dict[str, Any]:
        return {
            action.slug: (partial(_start_in_bulk, action), action.slug, action.title)
            for action in actions.object_actions(self.model)
            if action.in_bulk and action.is_open_to(request)
        }

    def changelist_view(self, request: HttpRequest, extra_context: Any = None) -> HttpResponse:
        tools = self.tools(request)
        if self.has_add_permission(request):
            tools.append(Link(_("Add new"), cells.url_of(self.model, "add")))
        export_url = f"{cells.url_of(self.model, 'export')}?{request.GET.urlencode()}"
        context = {
            "title": capfirst(self.opts.verbose_name_plural),
            "tools": tools,
            "asides": [Link(_("Export as CSV"), export_url)],
        }
        return super().changelist_view(request, context | (extra_context or {}))

    def export_view(self, request: HttpRequest) -> HttpResponse:
        """All pages of the list, as it is filtered and sorted."""
        if not self.has_view_permission(request):
            raise PermissionDenied
        try:
            found = self.get_changelist_instance(request).queryset
        except IncorrectLookupParameters:
            return redirect(f"{cells.url_of(self.model, 'changelist')}?e=1")
        record.note(request, self.model, _("Export as CSV"))
        heads = [cells.label_of(self.model, column) for column in self.columns]
        rows = (
            [cells.value_of(row, column) for column in self.columns]
            for row in found.iterator(chunk_size=500)
        )
        return export.as_csv(str(self.opts.verbose_name_plural), chain([heads], rows))


def _start_in_bulk(
    action: type[ObjectAction[Any]], page: ListAdmin, request: HttpRequest, rows: QuerySet[Any]
) -> HttpResponse | None:
    most = attempts.MOST_AT_ONCE
    ids = [str(pk) for pk in rows.values_list("pk", flat=True)[: most + 1]]
    if len(ids) > most:
        messages.error(request, _("Please choose at most %(count)s at once.") % {"count": most})
        return None
    return redirect(f"{cells.url_of(page.model, f'{action.slug}_bulk')}?ids={','.join(ids)}")
