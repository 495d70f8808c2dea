from datetime import date

from django.contrib import messages
from django.contrib.auth.decorators import login_required
from django.db.models import QuerySet
from django.http import HttpRequest, HttpResponse
from django.shortcuts import get_object_or_404, redirect, render
from django.utils import timezone
from django.utils.translation import gettext as _
from django.utils.translation import pgettext_lazy

from portal.base.text import say
from portal.contracts import succession
from portal.contracts.models import LevyRelief, MarketMessage, Supply
from portal.journeys.modules import devices as journey
from portal.journeys.modules import eligibility, reliefs, requests, smart_meter
from portal.metering.models import Device
from portal.rules import modules
from portal.rules.messages import Message
from portal.tariffs.choices import Module
from portal.web import access
from portal.web.devices.forms import DeviceForm, RequestForm
from portal.web.devices.steps import step
from portal.web.form_pages import posted
from portal.web.forms import PageForm
from portal.web.module_fields import MEANINGS

Kind, Status = MarketMessage.Kind, MarketMessage.Status

STATES = {
    Status.TO_SEND: pgettext_lazy("module request", "Asked for"),
    Status.SENT: pgettext_lazy("module request", "Passed to the operator"),
    Status.CONFIRMED: pgettext_lazy("module request", "Confirmed"),
    Status.REJECTED: pgettext_lazy("module request", "Refused"),
    Status.VOID: pgettext_lazy("module request", "Taken back"),
}


@login_required
def devices(request: HttpRequest, pk: int) -> HttpResponse:
    supply, today = access.supply(request, pk), timezone.localdate()
    day = min(requests.earliest_date(supply, today=today), supply.days.last)
    present = Module(supply.module_on(min(max(today, supply.first_date), day)))
    asked = _requests_for(supply)
    declared = list(supply.levy_reliefs().filter(last_date=None))
    is_running = supply.days.last > today
    context = {
        "supply": supply,
        "is_running": is_running,
        "present": present,
        "meaning": MEANINGS.get(present, ""),
        "devices": supply.point.devices.filter(removed_date=None) if is_running else [],
        "options": [(Module(each.module), each) for each in _options(supply, day)],
        "is_waiting": requests.waiting(supply, Kind.MODULE).exists(),
        "requests": [
            (each, STATES[Status(each.status)], each.status in MarketMessage.OPEN)
            for each in asked.select_related("letter").defer("letter__content").reverse()
        ],
        "reliefs": declared,
        "open_reliefs": [
            kind
            for kind in LevyRelief.Kind
            if all(each.kind != kind for each in declared)
            and not reliefs.obstacle(supply, kind, day)
        ],
        "smart_meter_obstacle": smart_meter.obstacle(supply, today=today),
    }
    return render(request, "devices/devices.html", context)


@login_required
def register(request: HttpRequest, pk: int) -> HttpResponse:
    supply, form = access.running_supply(request, pk), DeviceForm(posted(request))
    return step(
        request,
        supply,
        form,
        lambda: journey.register(supply, Device(**form.cleaned_data), today=timezone.localdate()),
        title=_("Register a device"),
        paragraphs=[_("Your electrician must also register it with the grid operator.")],
        button=_("Save the device"),
        done=_("We have saved your device."),
    )


@login_required
def remove(request: HttpRequest, pk: int, device_id: int) -> HttpResponse:
    supply, today = access.running_supply(request, pk), timezone.localdate()
    theirs = supply.point.devices.exclude(removed_date__lt=supply.first_date)
    device = get_object_or_404(theirs, pk=device_id)
    return step(
        request,
        supply,
        PageForm(posted(request)),
        lambda: journey.remove(supply, device, today=today),
        title=_("Is this device no longer in use?"),
        paragraphs=[device, _("Without a device that qualifies, your module and exemptions end.")],
        button=_("Remove the device"),
        done=_("We have removed the device."),
    )


@login_required
def ask(request: HttpRequest, pk: int) -> HttpResponse:
    supply, today = access.running_supply(request, pk), timezone.localdate()
    day = requests.earliest_date(supply, today=today)
    options = _options(supply, day)
    if not any(option.available for option in options):
        why = (options[0].reason, options[0].remedy)
        messages.warning(request, " ".join(say(part) for part in why if part))
        return redirect("devices", supply.pk)
    module = request.GET.get("modul", "")
    form = RequestForm(posted(request), options, module=module, earliest_date=day)
    return step(
        request,
        supply,
        form,
        lambda: requests.ask(supply, **form.cleaned_data, today=today),
        title=_("Change your module"),
        paragraphs=[_("This is free. We pass your request on, and write when it is answered.")],
        button=_("Send the request"),
        done=_("We have your request, and will pass it to the grid operator."),
    )


@login_required
def take_back(request: HttpRequest, pk: int, request_id: int) -> HttpResponse:
    supply = access.supply(request, pk)
    asked = get_object_or_404(_requests_for(supply), pk=request_id)
    return step(
        request,
        supply,
        PageForm(posted(request)),
        lambda: requests.take_back(asked, today=timezone.localdate()),
        title=_("Take back your request?"),
        paragraphs=[
            Message(
                "You asked for: {what}. If you take that back, all stays as it is.",
                what=asked.get_module_display() or _("A smart meter"),
            )
        ],
        button=_("Take the request back"),
        done=_("Your request has been taken back."),
    )


def _options(supply: Supply, day: date) -> list[modules.Option]:
    """For the day on which all devices run. A request is checked against its own day."""
    begun = (device.commissioned_date for device in eligibility.devices_on(supply, day))
    return eligibility.options(supply, max([day, *begun]))


def _requests_for(supply: Supply) -> QuerySet[MarketMessage]:
    kinds = [Kind.MODULE, Kind.SMART_METER]
    return MarketMessage.objects.filter(supply__in=succession.at_meter(supply), kind__in=kinds)
