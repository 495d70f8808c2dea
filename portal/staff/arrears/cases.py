"""A case's page: what is open, which step is lawful from when, and what has been done."""

from collections.abc import Iterable

from django.contrib import admin
from django.db.models import Q, QuerySet
from django.http import HttpRequest
from django.utils import timezone
from django.utils.text import capfirst
from django.utils.translation import gettext_lazy as _

from portal.arrears import dunning_checks, letters, pauses, reconnection, wording
from portal.arrears.models import Case, Exclusion, Hardship, PaymentPlan, Prepayment, Security, Step
from portal.arrears.position import Position, of_chain
from portal.contracts.models import Contract
from portal.staff.frame import actions, menu
from portal.staff.frame.blocks import Block, Facts, Table, table
from portal.staff.frame.cells import Euros
from portal.staff.frame.filters import StateFilter
from portal.staff.frame.pages import RecordAdmin
from portal.staff.frame.panels import FIELDS, panel
from portal.staff.post.printing import PrintInTime

CHECKS = {
    Step.Kind.THREAT: dunning_checks.threat,
    Step.Kind.ANNOUNCEMENT: dunning_checks.announcement,
    Step.Kind.ORDER: dunning_checks.order,
    Step.Kind.TERMINATION_THREAT: dunning_checks.termination_threat,
    Step.Kind.TERMINATION: dunning_checks.termination,
}
LAST_STEP = (_("Last step"), lambda case: max(case.steps.all(), key=lambda s: s.pk, default=None))


class IsOpen(StateFilter):
    states = {
        "open": (_("Still open"), Q(closed_date=None)),
        "off": (
            _("Disconnected"),
            Q(steps__kind=Step.Kind.DISCONNECTION, steps__lapsed_date=None),
        ),
        "closed": (_("Done"), ~Q(closed_date=None)),
    }


@admin.register(Case)
class CaseAdmin(RecordAdmin):
    menu = (menu.ARREARS, 10)
    columns = ["contract", "opened_date", LAST_STEP, "closed_date"]
    list_filter = [IsOpen]
    search_fields = [
        "=contract__account__contracts__number",
        "contract__customer__last_name",
        "contract__customer__company",
    ]
    fields = ["contract", "opened_date", "closed_date"]

    def get_queryset(self, request: HttpRequest) -> QuerySet[Case]:
        cases = super().get_queryset(request)
        return cases.select_related("contract__customer").prefetch_related("steps")


def figures(position: Position) -> Facts:
    is_household = position.contract.is_household
    pairs = [
        (_("Customer"), position.contract.customer),
        (_("Arrears that count"), Euros(position.arrears)),
        (_("Disconnection needs"), Euros(position.threshold) if position.supplies else None),
        (_("Paused"), pauses.cause(position)),
        (
            _("To pay for reconnection"),
            Euros(reconnection.to_pay(position)) if position.is_cut_off else None,
        ),
        (_("Rules"), _("§41f EnWG and the terms") if is_household else _("The terms")),
        (_("Contested and left out"), Euros(position.contested)),
        (_("Security held"), Euros(position.security.held) if position.security else None),
        (_("No disconnection until"), position.protected_until_date),
    ]
    return Facts(_("Today"), [(label, value) for label, value in pairs if value])


def open_claims(position: Position) -> Table:
    pending = [(each.short_label, each.due_date, left) for each, left in position.pending.items()]
    rows = [[name, day, Euros(left)] for name, day, left in (*position.demanded_rows, *pending)]
    return Table(_("What is open"), [_("Claim"), _("Due on"), _("Amount")], rows)


@panel(Case, 10)
def summary(request: HttpRequest, case: Case) -> Iterable[Block]:
    if case.closed_date is None:
        position = Position(case.contract, timezone.localdate())
        yield figures(position)
        rows = [
            [kind.label, dunning_checks.obstacle(check, position) or _("Lawful today")]
            for kind, check in CHECKS.items()
        ]
        yield Table(_("What may be done"), [_("Step"), _("Result of the check")], rows)
        yield open_claims(position)
    yield table(
        _("Steps so far"),
        case.steps.select_related("document", "released_by").prefetch_related("points"),
        *("kind", "date", "amount"),
        (_("Address"), lambda step: wording.addresses_of(step.points.all()) or None),
        "document",
        (_("Posted on"), letters.posted_date),
        *("released_by", "lapsed_date"),
    )
    yield from _relief(case.contract)


@panel(Contract, FIELDS + 50)
def arrears(request: HttpRequest, contract: Contract) -> Iterable[Block]:
    cases = of_chain(Case, contract).prefetch_related("steps")
    if cases.exists():
        yield table(_("Arrears cases"), cases, "opened_date", LAST_STEP, "closed_date")
    yield from _relief(contract)


def _relief(contract: Contract) -> Iterable[Block]:
    for rows, columns in (
        (of_chain(PaymentPlan, contract), "date status amount monthly"),
        (of_chain(Hardship, contract), "reported_date decided_date protected_until_date"),
        (of_chain(Exclusion, contract), "first_date ground amount lifted_date"),
        (of_chain(Prepayment, contract), "demanded_date amount ended_date"),
        (of_chain(Security, contract), "demanded_date amount ended_date"),
    ):
        if rows.exists():
            title = capfirst(rows.model._meta.verbose_name_plural)
            yield table(title, rows.all(), *columns.split())


@actions.register
class PrintWarning(PrintInTime[Case]):
    model = Case
