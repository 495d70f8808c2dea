"""Who a drafted change reaches. Only one page of contracts is priced at a time."""

from collections.abc import Iterable
from urllib.parse import urlencode

from django.core.paginator import Paginator
from django.db.models import Q, QuerySet
from django.http import FileResponse, HttpRequest
from django.utils import timezone
from django.utils.translation import gettext_lazy as _

from portal.contracts.models import Change, Contract, Notice
from portal.documents import pdf, responses
from portal.journeys.changes import letters
from portal.journeys.changes.planning import Plan, Planner
from portal.rules.messages import Refusal
from portal.staff.frame.actions import dry_run
from portal.staff.frame.blocks import Block, Fragment, Table
from portal.staff.frame.cells import Euros, Link, url_of
from portal.staff.frame.panels import download, panel

PAGE_SIZE = 25


def is_draft(change: Change) -> bool:
    return change.released_date is None


@panel(Change, 20)
def contracts(request: HttpRequest, change: Change) -> Iterable[Block]:
    if not is_draft(change):
        return
    planner, search = Planner(change, today=timezone.localdate()), _search(request)
    page = Paginator(_found(planner, search), PAGE_SIZE).get_page(request.GET.get("seite"))
    plans = [(contract, planner.plan(contract)) for contract in page]
    yield Fragment("staff/change_pages.html", {"page": page, "search": search})
    figures = [_("A year, before"), _("A year, after"), _("Difference")]
    heads = [_("Contract"), _("Applies from"), _("Must leave by"), _("Letter")]
    yield Table(
        _("Affected"),
        heads + (figures if change.is_about_prices else []),
        [_row(change, plan) for _contract, plan in plans if isinstance(plan, Plan)],
    )
    if spared := [[contract, cause] for contract, cause in plans if not isinstance(cause, Plan)]:
        yield Table(_("Not affected"), [_("Contract"), _("Cause")], spared)


@download(Change, "sample_letter", _("Sample letter"), is_draft)
def sample_letter(request: HttpRequest, change: Change) -> FileResponse:
    """That of the first affected contract that the search finds. It is never stored."""
    today = timezone.localdate()
    planner = Planner(change, today=today)
    plans = map(planner.plan, _found(planner, _search(request))[:PAGE_SIZE])
    plan = next((each for each in plans if isinstance(each, Plan)), None)
    if plan is None:
        raise Refusal("None of the first contracts is affected. Search for one that is.")
    with dry_run():
        letter = letters.write(Notice(change=change, contract=plan.contract), plan, today=today)
        letter.refresh_from_db()
    content = pdf.render(letter.template, letter.content, language=letter.language)
    return responses.pdf(content, "musterbrief.pdf")


def _search(request: HttpRequest) -> str:
    return request.GET.get("suche", "").replace("\0", "").strip()


def _found(planner: Planner, search: str) -> QuerySet[Contract]:
    if not search:
        return planner.candidates()
    named = Q(customer__last_name__icontains=search) | Q(customer__company__icontains=search)
    return planner.candidates().filter(named | Q(number__iexact=search))


def _row(change: Change, plan: Plan) -> list[object]:
    url = (
        f"{url_of(change, 'sample_letter', change.pk)}?{urlencode({'suche': plan.contract.number})}"
    )
    letter = Link(_("By letter") if plan.by_post else _("By email"), url)
    row: list[object] = [plan.contract, plan.effective_date, plan.send_by_date, letter]
    before, after = plan.yearly_before, plan.yearly_after
    if before is None or after is None:
        return row
    return [*row, Euros(before), Euros(after), Euros(after - before)]
