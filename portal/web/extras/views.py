from collections.abc import Callable
from decimal import Decimal
from io import BytesIO
from typing import Any

from django.contrib import messages
from django.contrib.auth.decorators import login_required
from django.http import FileResponse, HttpRequest, HttpResponse
from django.shortcuts import redirect, render
from django.urls import reverse
from django.utils import timezone
from django.utils.translation import gettext as _

from portal.base import text
from portal.billing import cycles
from portal.contracts.models import Supply
from portal.documents import responses
from portal.journeys.service import extra_bills, history
from portal.web import access
from portal.web.extras.forms import CopyForm, CycleForm, InterimForm, OrderForm, RecipientForm
from portal.web.form_pages import form_page, posted


@login_required
def extras(request: HttpRequest, pk: int) -> HttpResponse:
    supply, today = access.supply(request, pk), timezone.localdate()
    context = {
        "supply": supply,
        "planned": supply.cuts.filter(last_date__gte=supply.period_first_date),
        "bill_fee": _price(extra_bills.bill_fee(supply, today=today)),
        "copy_fee": _price(extra_bills.copy_fee(supply, today=today)),
        "sending_fee": _price(history.sending_fee(supply, today=today)),
    }
    return render(request, "extras/extras.html", context)


@login_required
def cycle(request: HttpRequest, pk: int) -> HttpResponse:
    supply, today = access.supply(request, pk), timezone.localdate()
    if supply.open_period is None:
        return _not_now(request, supply, _("The final bill has already been issued."))
    fee, first_date = (
        extra_bills.bill_fee(supply, today=today),
        cycles.change_date(supply, today=today),
    )
    return _order_page(
        request,
        supply,
        CycleForm(posted(request), fee=fee, months=supply.cycle_months),
        lambda values: extra_bills.change_cycle(
            supply, int(values["months"]), shown_fee=values["shown_fee"], today=today
        ),
        title=_("Change your billing cycle"),
        facts=[
            *extra_bills.cycle_dates(supply, first_date),
            (_("Fee for each extra bill"), _price(fee)),
        ],
        notes=[
            _("One bill a year and the final bill are free. An interim bill is an extra bill."),
            _("With monthly bills you pay no instalments."),
        ],
    )


@login_required
def interim(request: HttpRequest, pk: int) -> HttpResponse:
    supply, today = access.supply(request, pk), timezone.localdate()
    if supply.open_period is None:
        return _not_now(request, supply, _("The final bill has already been issued."))
    fee = extra_bills.bill_fee(supply, today=today)
    return _order_page(
        request,
        supply,
        InterimForm(posted(request), fee=fee, last_date=today),
        lambda values: extra_bills.order_interim_bill(
            supply, values["last_date"], shown_fee=values["shown_fee"], today=today
        ),
        title=_("Order an interim bill"),
        facts=[(_("Not yet billed"), supply.open_period), (_("Fee"), _price(fee))],
    )


@login_required
def copy(request: HttpRequest, pk: int) -> HttpResponse:
    supply, today = access.supply(request, pk), timezone.localdate()
    bills = supply.bills.unreversed().select_related("invoice").reverse()
    fee = extra_bills.copy_fee(supply, today=today)
    form = CopyForm(posted(request), fee=fee, bills=bills)
    if not form.bills:
        return _not_now(request, supply, _("There is no bill yet."))
    return _order_page(
        request,
        supply,
        form,
        lambda values: extra_bills.order_copy(
            form.bills[values["bill"]], shown_fee=values["shown_fee"], today=today
        ),
        title=_("Order a bill on paper"),
        facts=[(_("Billing address"), supply.contract.customer.address), (_("Fee"), _price(fee))],
        notes=[_("One paper bill a year is free. In your inbox, every bill is free to download.")],
    )


@login_required
def send_history(request: HttpRequest, pk: int) -> HttpResponse:
    supply, today = access.supply(request, pk), timezone.localdate()
    form = RecipientForm(posted(request), fee=history.sending_fee(supply, today=today))
    return _order_page(
        request,
        supply,
        form,
        lambda values: history.send(
            supply, form.recipient(), shown_fee=values["shown_fee"], today=today
        ),
        title=_("Send your consumption history to someone"),
        facts=[(_("Fee"), _price(form.fee))],
        notes=[_("They learn your name, this address, its meter and your consumption.")],
    )


@login_required
def history_csv(request: HttpRequest, pk: int) -> FileResponse:
    return FileResponse(
        BytesIO(history.as_csv(access.supply(request, pk))),
        as_attachment=True,
        filename="verbrauch.csv",
        content_type="text/csv; charset=utf-8",
    )


@login_required
def history_pdf(request: HttpRequest, pk: int) -> FileResponse:
    content = history.as_pdf(access.supply(request, pk), today=timezone.localdate())
    return responses.pdf(content, "verbrauch.pdf")


def _price(fee: Decimal) -> str:
    return text.euros(fee) if fee else _("Free of charge")


def _not_now(request: HttpRequest, supply: Supply, cause: str) -> HttpResponse:
    messages.warning(request, cause)
    return redirect("extras", supply.pk)


def _order_page(
    request: HttpRequest,
    supply: Supply,
    form: OrderForm,
    act: Callable[[dict[str, Any]], object],
    **context: Any,
) -> HttpResponse:
    """A button that costs money says so (§312j(3) BGB)."""
    return form_page(
        request,
        form,
        act,
        done=_("Thank you. We have your order."),
        back_url=reverse("extras", args=[supply.pk]),
        lead=supply.point.address,
        button=_("Order and pay the fee") if form.fee else _("Order for free"),
        **context,
    )
