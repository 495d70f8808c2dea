from django.contrib.auth.decorators import login_required
from django.http import HttpRequest, HttpResponse
from django.shortcuts import redirect, render
from django.urls import reverse
from django.utils import timezone
from django.utils.translation import gettext as _

from portal.arrears import dunning_checks, hardship, pauses, plan_monitoring, plans, reconnection
from portal.arrears.models import HelpOffice, Step
from portal.arrears.position import Position
from portal.base import text
from portal.web import access
from portal.web.arrears.forms import HardshipForm, PlanForm
from portal.web.form_pages import form_page, posted


@login_required
def overdue(request: HttpRequest, pk: int) -> HttpResponse:
    position = _position(request, pk)
    case, plan = position.case, position.plan
    context: dict[str, object] = {
        "position": position,
        "contract": position.contract,
        "claims": position.demanded_rows,
        "offices": HelpOffice.objects.all(),
    }
    if plan and position.has_running_plan:
        context["left_on_plan"] = plan_monitoring.owed(position, plan)
        context["parts"] = [row for row in position.status.payments if row.is_plan_part]
    if position.is_cut_off:
        context["for_reconnection"] = reconnection.to_pay(position)
    elif pause := pauses.cause(position):
        context["pause"] = pause
        context["is_threatened"] = position.step_in_force(*Step.THREATS) is not None
    elif case and not any(
        dunning_checks.obstacle(check, position)
        for check in (dunning_checks.nothing_bars, dunning_checks.threat_holds)
    ):
        context["warning"] = case.step_in_force(Step.Kind.THREAT, Step.Kind.ANNOUNCEMENT)
    return render(request, "arrears/overdue.html", context)


@login_required
def ask_for_plan(request: HttpRequest, pk: int) -> HttpResponse:
    position = _position(request, pk)
    if position.plan or not position.arrears:
        return redirect("arrears", pk)
    lead = _(
        "Pay off %(amount)s month by month, free of interest and fees. Your usual instalments "
        "come on top."
    )
    return form_page(
        request,
        PlanForm(posted(request), position=position),
        lambda values: plans.ask(position.contract, **values, today=position.today),
        done=_("Thank you. We have received your request."),
        back_url=reverse("arrears", args=[pk]),
        refusal_at="first_date",
        title=_("Ask for a payment plan"),
        lead=lead % {"amount": text.euros(position.total)},
        button=_("Send request"),
    )


@login_required
def report_hardship(request: HttpRequest, pk: int) -> HttpResponse:
    contract = access.contract(request, pk)
    return form_page(
        request,
        HardshipForm(posted(request)),
        lambda values: hardship.report(contract, **values, today=timezone.localdate()),
        done=_("Thank you. We have received your report."),
        back_url=reverse("arrears", args=[pk]),
        title=_("Report a hardship"),
        lead=_(
            "A person reads every report. Until you have our answer, we order no disconnection."
        ),
        button=_("Send report"),
    )


def _position(request: HttpRequest, pk: int) -> Position:
    return Position(access.contract(request, pk), timezone.localdate())
