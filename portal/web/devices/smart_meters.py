from datetime import date

from django.contrib.auth.decorators import login_required
from django.http import HttpRequest, HttpResponse
from django.shortcuts import redirect
from django.utils import timezone
from django.utils.translation import gettext as _

from portal.contracts import cases
from portal.contracts.models import Supply
from portal.journeys.modules import smart_meter
from portal.ledger import fees
from portal.rules.messages import Message, Refusal
from portal.tariffs.catalog import Catalog
from portal.tariffs.models import Fee
from portal.web import access
from portal.web.devices.steps import step
from portal.web.form_pages import posted
from portal.web.forms import PageForm


@login_required
def order(request: HttpRequest, pk: int) -> HttpResponse:
    supply, today = access.supply(request, pk), timezone.localdate()
    if smart_meter.obstacle(supply, today=today):
        return redirect("devices", pk)
    price = fees.price(supply.contract, Fee.Kind.EARLY_SMART_METER, today=today)
    return step(
        request,
        supply,
        PageForm(posted(request)),
        lambda: smart_meter.order(supply, today=today),
        title=_("Order a smart meter"),
        paragraphs=[
            _(
                "A smart meter sends your consumption by the quarter hour. Module 3 and a dynamic "
                "tariff need one. The meter operator has four months to fit it."
            ),
            Message("It costs {amount} € once, including VAT.", amount=price)
            if price
            else _("We charge nothing for the fitting."),
            _running_cost(supply, max(today, supply.first_date)),
            _("You can take the order back until the meter operator has accepted it."),
        ],
        button=_("Order with obligation to pay"),
        done=_("We have your order, and will pass it to the meter operator."),
    )


def _running_cost(supply: Supply, day: date) -> Message:
    try:
        amount = cases.smart_meter_surcharge(supply, first=day, catalog=Catalog())
    except Refusal:
        return Message("A smart meter has a higher yearly charge. Please ask us for the amount.")
    if amount <= 0:
        return Message("At today's prices, the smart meter costs you no more a year than yours.")
    return Message(
        "At today's prices, the smart meter costs you {amount} € more a year than yours.",
        amount=amount,
    )
