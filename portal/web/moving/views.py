from django.contrib.auth.decorators import login_required
from django.http import Http404, HttpRequest, HttpResponse
from django.shortcuts import get_object_or_404, redirect, render
from django.urls import reverse
from django.utils import timezone
from django.utils.crypto import salted_hmac

from portal.contracts import succession
from portal.contracts.models import Move
from portal.journeys.ending import moving
from portal.rules.messages import Refusal
from portal.web import access
from portal.web.form_pages import posted
from portal.web.moving import handovers, wording
from portal.web.moving.forms import MeterForm, MoveForm
from portal.web.readings.entry import take_reading


@login_required
def report(request: HttpRequest, pk: int) -> HttpResponse:
    """The form, then what it will do, and only then is it sent."""
    today = timezone.localdate()
    contract = get_object_or_404(access.contracts(request), pk=pk, withdrawn_date=None)
    contract = succession.remaining(contract, today)[0]
    waiting = succession.moves(contract).filter(status=Move.Status.TO_CHECK).first()
    if waiting and request.method != "POST":
        return redirect("move", waiting.pk)
    form = MoveForm(posted(request), contract=contract, today=today)
    if form.is_valid() and "change" not in request.POST:
        move = form.move()
        # What a move does depends on the day, so a page left open overnight is shown again.
        seal = salted_hmac(__name__, repr([today, form.cleaned_data])).hexdigest()
        try:
            if request.POST.get("seal") == seal:
                return redirect("move", moving.report(move, today=today).pk)
            moving.require_possible(move, today=today)
            outlook = list(wording.outlook(move, today=today))
        except Refusal as refusal:
            form.refuse(None, refusal)
        else:
            context = {"form": form, "move": move, "outlook": outlook, "seal": seal}
            return render(request, "moving/outlook.html", context)
    return render(
        request, "moving/report.html", {"form": form, "duties": list(wording.duties(form.terms))}
    )


@login_required
def progress(request: HttpRequest, pk: int) -> HttpResponse:
    move, today = _own_move(request, pk), timezone.localdate()
    form = None
    if move.status == Move.Status.TO_CHECK:
        known = {"meter_number": move.meter_number, "malo_id": move.malo_id}
        initial = known | {"meter_kind": move.meter_kind} if move.meter_number else None
        form = MeterForm(posted(request), initial=initial)
    if form and form.is_valid():
        try:
            moving.name_meter(move, **form.cleaned_data, today=today)
        except Refusal as refusal:
            form.refuse(None, refusal)
        else:
            return redirect("move", pk)
    context = {
        "move": move,
        "form": form,
        "state": list(wording.state(move)),
        "handovers": handovers.of(move),
        "today": today,
    }
    return render(request, "moving/progress.html", context)


@login_required
def handover_reading(request: HttpRequest, pk: int, home: str) -> HttpResponse:
    handover = handovers.of(_own_move(request, pk)).get(home)
    if handover is None:
        raise Http404
    done_url = reverse("move", args=[pk])
    return take_reading(request, handover.supply, done_url=done_url, day=handover.day)


def _own_move(request: HttpRequest, pk: int) -> Move:
    moves = Move.objects.filter(contract__in=access.contracts(request))
    return get_object_or_404(moves.exclude(status=Move.Status.UNDONE), pk=pk)
