from django.contrib import messages
from django.contrib.auth.decorators import login_required
from django.http import HttpRequest, HttpResponse
from django.shortcuts import redirect, render
from django.utils import timezone
from django.utils.translation import gettext as _

from portal.arrears import advice, hardship, lawful, plan_keeping, plans
from portal.arrears.models import HelpOffice, Step
from portal.arrears.position import Position
from portal.rules.messages import Refusal
from portal.web import access
from portal.web.arrears.forms import HardshipForm, PlanForm


@login_required
def overdue(request: HttpRequest, pk: int) -> HttpResponse:
    position = _position(request, pk)
    case, plan = position.case, position.plan
    context: dict[str, object] = {
        "position": position,
        "contract": position.contract,
        "claims": [(c.short_label, c.due_date, left) for c, left in position.demanded.items()],
        "offices": HelpOffice.objects.all(),
    }
    if plan and position.has_running_plan:
        context["left_on_plan"] = plan_keeping.owed(position, plan)
    if case and case.is_disconnected:
        context["for_reconnection"] = advice.to_pay_for_reconnection(position)
    elif case and not lawful.obstacle(lawful.nothing_bars, position):
        context["warning"] = case.standing(Step.Kind.THREAT, Step.Kind.ANNOUNCEMENT)
    return render(request, "arrears/overdue.html", context)


@login_required
def ask_for_plan(request: HttpRequest, pk: int) -> HttpResponse:
    position = _position(request, pk)
    if position.plan or not position.arrears:
        return redirect("arrears", pk)
    form = PlanForm(request.POST or None, position=position)
    if form.is_valid():
        try:
            plans.ask(position.contract, **form.cleaned_data, today=position.today)
        except Refusal as refusal:
            form.refuse("first_date", refusal)
        else:
            messages.success(request, _("Thank you. We have received your request."))
            return redirect("arrears", pk)
    return render(request, "arrears/plan.html", {"form": form, "position": position})


@login_required
def report_hardship(request: HttpRequest, pk: int) -> HttpResponse:
    position = _position(request, pk)
    form = HardshipForm(request.POST or None)
    if form.is_valid():
        hardship.report(position.contract, **form.cleaned_data, today=position.today)
        messages.success(request, _("Thank you. We have received your report."))
        return redirect("arrears", pk)
    return render(request, "arrears/hardship.html", {"form": form, "position": position})


def _position(request: HttpRequest, pk: int) -> Position:
    return Position(access.contract(request, pk), timezone.localdate())
