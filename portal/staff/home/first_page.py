from datetime import date
from typing import Any

from django.contrib import admin
from django.db.models import Count, Q
from django.http import HttpRequest, HttpResponse
from django.shortcuts import render
from django.urls import reverse
from django.utils import timezone
from django.utils.translation import gettext as _

from portal.contracts.models import Change, Order
from portal.documents import printing
from portal.journeys.models import Errand
from portal.staff.frame import actions, background_jobs, site
from portal.staff.frame.cells import Link, url_of
from portal.staff.home import checklist, work
from portal.staff.tariffs.year import EnterYear
from portal.supplier.models import WorkItem
from portal.tariffs import gaps
from portal.tariffs.models import PriceSheet

SHOWN_OF_A_KIND = 5


@site.page("", "index")
def first_page(request: HttpRequest) -> HttpResponse:
    context = admin.site.each_context(request) | {"title": _("Worklist")}
    if request.user.has_perm("supplier.view_workitem"):
        today = timezone.localdate()
        missing = list(gaps.missing_rates(today))
        year = min((day.year for _charge, day, _areas in missing), default=None)
        steps = checklist.steps(today, lacks_rates=year == today.year)
        is_ready = all(step.is_done for step in steps) or Order.objects.exists()
        context |= {
            "has_role": True,
            "today": today,
            "groups": _groups(request, today),
            "action_links": _action_links(request),
            "background_jobs": _background_jobs(request),
            "letters": printing.waiting().count(),
            "steps": [] if is_ready else steps,
            "missing_year": year,
            "missing": [str(charge) for charge, day, _areas in missing if day.year == year],
            "rates_url": EnterYear.url(year or today.year),
        }
    return render(request, "staff/first_page.html", context)


def _groups(request: HttpRequest, today: date) -> list[dict[str, Any]]:
    """The most urgent items of each kind, and the most urgent kind first."""
    waiting = WorkItem.objects.filter(done_at=None)
    counts = (
        waiting.order_by()
        .values("kind")
        .annotate(count=Count("*"), late=Count("kind", filter=Q(due_date__lt=today)))
    )
    by_kind = {row["kind"]: row for row in counts}
    urgent = (item for kind in by_kind for item in waiting.filter(kind=kind)[:SHOWN_OF_A_KIND])
    may_tick = work.TickOff.is_open_to(request)
    groups: dict[str, dict[str, Any]] = {}
    for item in sorted(urgent, key=lambda item: (item.due_date, item.pk)):
        head = {
            "title": item.get_kind_display(),
            "url": f"{url_of(WorkItem, 'changelist')}?state=open&kind__exact={item.kind}",
            "rows": [],
        }
        group = groups.setdefault(item.kind, head | dict(by_kind.get(item.kind, {})))
        is_tickable = may_tick and work.may_be_ticked_off(item)
        tick_url = url_of(item, work.TickOff.slug, item.pk) if is_tickable else ""
        group["rows"].append((item, work.url_for(request, item), tick_url))
    return list(groups.values())


def _background_jobs(request: HttpRequest) -> list[tuple[Link, str]]:
    return [
        (
            Link(actions.named(each.action).title, each.address),
            _(background_jobs.state_of(each).value),
        )
        for each in filter(background_jobs.still_holds, Errand.objects.filter(by=request.user.pk))
    ]


def _action_links(request: HttpRequest) -> list[Link]:
    shown = (action for action in actions.list_actions() if action.on_first_page)
    links = actions.links(request, *sorted(shown, key=lambda action: action.on_first_page or 0))
    if request.user.has_perm("tariffs.add_pricesheet"):
        links.append(Link(_("Enter new prices"), url_of(PriceSheet, "changelist")))
    if request.user.has_perm("contracts.add_change"):
        links.append(Link(_("Announce new prices or terms"), url_of(Change, "add")))
    links.append(Link(_("VAT, open items and DATEV"), reverse("admin:accounting")))
    return links
