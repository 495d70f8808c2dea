"""A change from its draft to its last letter."""

from collections.abc import Iterable
from datetime import date
from decimal import Decimal
from typing import Any

from django.contrib import admin
from django.db.models import Count, Min
from django.http import HttpRequest, HttpResponseRedirect
from django.utils.translation import gettext_lazy as _

from portal.contracts import models
from portal.contracts.models import Change
from portal.daily import steps
from portal.journeys.changes import planning, sending
from portal.rules.messages import Refusal
from portal.staff.changes import totals
from portal.staff.frame import actions, menu
from portal.staff.frame.actions import Data, Done, ObjectAction
from portal.staff.frame.blocks import Block, Facts, Notice, Table
from portal.staff.frame.cells import Link, page_of, url_of
from portal.staff.frame.pages import StaffAdmin
from portal.staff.frame.panels import panel
from portal.staff.frame.roles import Role
from portal.staff.post.printing import PrintInTime

Status = models.Notice.Status


@admin.register(Change)
class ChangeAdmin(StaffAdmin):
    menu = (menu.TARIFFS, 35)
    editors = (Role.TARIFFS,)
    columns = ["tariff", "kind", "wished_date", "released_date"]
    list_filter = ["kind", "tariff"]
    ordering = ["-pk"]
    fieldsets = [
        (None, {"fields": ["tariff", "kind", "sheet", "terms", "new_supplier", "wished_date"]}),
        (_("What the letter says"), {"fields": ["reason", "reason_en"]}),
    ]

    def is_locked(self, row: Any) -> bool:
        return bool(row and row.released_date)

    def response_post_save_add(self, request: HttpRequest, obj: Change) -> HttpResponseRedirect:
        return HttpResponseRedirect(page_of(obj))

    response_post_save_change = response_post_save_add


@panel(Change, 10)
def progress(request: HttpRequest, change: Change) -> Iterable[Block]:
    if change.released_date is None:
        yield Notice(_("This is a draft. Nothing is sent or changed until you release it."))
        return
    states = change.notices.order_by().values_list("status")
    figures = states.annotate(Count("pk"), Min("send_by_date"))
    counts = {status: (count, send_by_date) for status, count, send_by_date in figures}
    listed = f"{url_of(models.Notice, 'changelist')}?change__id__exact={change.pk}&status__exact="
    rows = []
    for status in Status:
        count, send_by_date = counts.get(status, (0, None))
        deadline = send_by_date if status == Status.WRITTEN else ""
        rows.append([Link(status.label, listed + status), Decimal(count), deadline or ""])
    yield Table(_("Progress"), [_("Status"), _("Contracts"), _("Must leave by")], rows)


@actions.register
class Release(ObjectAction[Change]):
    model, slug, title = Change, "release", _("Release the change")
    roles = (Role.TARIFFS,)
    long_from = 1000

    def size(self, data: Data) -> int:
        return planning.Planner(self.subject, today=self.today).candidates().count()

    def applies(self) -> bool:
        return self.subject.released_date is None

    def preview(self, data: Data) -> Iterable[Block]:
        planner = planning.Planner(self.subject, today=self.today)
        yield from totals.of_draft(planner)
        counts = planner.tally()
        days = sorted(key for key in counts if isinstance(key, date))
        causes = [key for key, _count in counts.most_common() if isinstance(key, str)]
        yield Table(
            _("When the contracts can change"),
            [_("Applies from"), _("Contracts")],
            [[day, Decimal(counts[day])] for day in days],
        )
        if causes:
            rows = [[cause, Decimal(counts[cause])] for cause in causes]
            yield Table(_("Not affected"), [_("Cause"), _("Contracts")], rows)
        if self.subject.kind == Change.Kind.PASSED_THROUGH:
            yield Notice(_("Of these, only those whose passed-through parts rise get a letter."))
        yield Notice(
            _(
                "Once released, the change cannot be edited. Each letter is written four weeks "
                "before it must leave, and a contract changes only if its letter left in time."
            ),
            "warning",
        )

    def perform(self, data: Data) -> Done:
        count = planning.release(self.subject, today=self.today)
        return Done(_("The change is released. Contracts to see to: %(count)s.") % {"count": count})


@actions.register
class WriteNow(ObjectAction[Change]):
    model, slug, title = Change, "write_now", _("Write the due letters now")
    roles = (Role.TARIFFS, Role.SERVICE)
    is_atomic, has_quick_preview = False, True

    def size(self, data: Data) -> int:
        return sending.due(self.today).filter(change=self.subject).count()

    def applies(self) -> bool:
        return self.subject.notices.filter(status=Status.PLANNED).exists()

    def preview(self, data: Data) -> Iterable[Block]:
        count = self.size(data)
        if not count:
            raise Refusal("The remaining letters are not yet due. The daily job writes them.")
        yield Facts("", [(_("Contracts"), Decimal(count))])
        yield Notice(_("Mails go out at once, and letters join the print queue."))

    def perform(self, data: Data) -> Done:
        due = self.size(data)
        steps.one_change(self.subject, today=self.today)
        values = {"count": due - self.size(data)}
        return Done(_("The due letters are written. Contracts seen to: %(count)s.") % values)


@actions.register
class PrintNotices(PrintInTime[Change]):
    model = Change

    def about(self) -> Iterable[Block]:
        return progress(self.request, self.subject)
