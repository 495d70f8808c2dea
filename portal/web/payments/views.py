from collections.abc import Callable
from typing import Any

from allauth.account.decorators import reauthentication_required
from django.contrib import messages
from django.contrib.auth.decorators import login_required
from django.core.paginator import Paginator
from django.http import HttpRequest, HttpResponse
from django.shortcuts import redirect, render
from django.utils import timezone
from django.utils.translation import gettext as _
from django.views.decorators.cache import never_cache

from portal.banking import refunds
from portal.base import text
from portal.billing import forecasts
from portal.contracts.models import Contract
from portal.ledger import account, adjusting, items
from portal.ledger.models import RefundPromise
from portal.rules.messages import Refusal
from portal.web import access
from portal.web.forms import PageForm
from portal.web.payments.forms import DayForm, InstalmentForm, RefundAccountForm

PAGE_SIZE = 24
SHOWN_AHEAD = 3


@never_cache
@login_required
def contracts(request: HttpRequest) -> HttpResponse:
    own = list(access.contracts(request).prefetch_related("supplies__point"))
    if len(own) == 1:
        return redirect("statement", own[0].pk)
    return render(request, "payments/contracts.html", {"contracts": own})


@never_cache
@login_required
def statement(request: HttpRequest, pk: int) -> HttpResponse:
    contract, today = access.contract(request, pk), timezone.localdate()
    history, upcoming = (
        account.history(contract, today=today),
        account.upcoming(contract, today=today),
    )
    shown = SHOWN_AHEAD + sum(row.date < today for row in upcoming)
    supplies = access.supplies(request).filter(contract=contract)
    balance = history[-1].balance if history else 0
    context = {
        "contract": contract,
        "balance": balance,
        "size": abs(balance),
        "page": Paginator(history[::-1], PAGE_SIZE).get_page(request.GET.get("seite")),
        "soon": upcoming[:shown],
        "later": upcoming[shown:],
        "must_transfer": any(not row.by_debit for row in upcoming),
        "adjustable": [each for each in supplies if adjusting.next_instalment(each, today=today)],
        "credit": items.credit_of(contract.pk),
        "promise": RefundPromise.objects.filter(contract=contract).first(),
        "refund_to": contract.refund_account,
    }
    return render(request, "payments/statement.html", context)


@never_cache
@login_required
def instalment(request: HttpRequest, pk: int) -> HttpResponse:
    supply, today = access.supply(request, pk), timezone.localdate()
    offered = forecasts.even_instalment(supply, today=today)

    def change(amount: Any) -> str:
        schedule = adjusting.choose_amount(supply, amount, today=today, offered=offered)
        return _("From %(day)s, your instalment is %(amount)s.") % {
            "day": text.day(schedule.dates[0]),
            "amount": text.euros(schedule.amount),
        }

    try:
        bounds = adjusting.bounds(supply, today=today, offered=offered)
    except Refusal:  # prices are missing, which staff know from their worklist
        bounds = None
    context = {"supply": supply, "bounds": bounds}
    form = InstalmentForm(request.POST or None, initial={"amount": offered and int(offered)})
    return _ask(request, supply.contract, form, change, "payments/instalment.html", context)


@never_cache
@login_required
def payment_day(request: HttpRequest, pk: int) -> HttpResponse:
    contract = access.contract(request, pk)

    def change(day: int) -> str:
        adjusting.set_day(contract, day, today=timezone.localdate())
        return _("Your payment day is changed. You can see the new dates below.")

    form = DayForm(request.POST or None, initial={"day": contract.instalment_day})
    return _ask(request, contract, form, change, "payments/day.html", {})


@never_cache
@login_required
@reauthentication_required
def pay_out(request: HttpRequest, pk: int) -> HttpResponse:
    contract = access.contract(request, pk)
    if not refunds.needs_account(contract):
        return redirect("statement", pk)

    def change(iban: str, holder: str) -> str:
        refunds.give_account(contract, iban=iban, holder=holder, today=timezone.localdate())
        return _("Thank you. We will transfer your credit to this account.")

    form = RefundAccountForm(request.POST or None, initial={"holder": contract.customer.name})
    context = {"credit": items.credit_of(contract.pk)}
    return _ask(request, contract, form, change, "payments/refund_account.html", context)


def _ask(
    request: HttpRequest,
    contract: Contract,
    form: PageForm,
    change: Callable[..., str],
    template: str,
    context: dict[str, Any],
) -> HttpResponse:
    if form.is_valid():
        try:
            messages.success(request, change(**form.cleaned_data))
            return redirect("statement", contract.pk)
        except Refusal as refusal:
            form.refuse(list(form.fields)[-1], refusal)
    return render(request, template, {"contract": contract, "form": form, **context})
