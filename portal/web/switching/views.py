"""A customer chooses another tariff."""

from datetime import date
from functools import partial

from django.contrib import messages
from django.contrib.auth.decorators import login_required
from django.http import FileResponse, Http404, HttpRequest, HttpResponse
from django.shortcuts import redirect, render
from django.utils import timezone
from django.utils.translation import gettext as _

from portal.base.text import say
from portal.contracts.models import Contract
from portal.journeys.ordering.summary import Summary
from portal.journeys.supplies import closing
from portal.journeys.switching import tariff_change
from portal.rules.messages import Refusal
from portal.web import access, papers


@login_required
def other_tariffs(request: HttpRequest, pk: int) -> HttpResponse:
    contract, today = access.contract(request, pk), timezone.localdate()
    try:
        offers = tariff_change.choices(contract, today=today)
        present = tariff_change.staying(contract, today=today)
    except Refusal as refusal:
        return _refused(request, contract, refusal)
    summarise = partial(Summary.of_offer, is_consumer=contract.customer.is_consumer, today=today)
    context = {
        "contract": contract,
        "offers": [
            (summarise(each), present.bill.gross - each.quote.bill.gross) for each in offers
        ],
        "present": present,
        "tariff": contract.tariff_on(today),
    }
    return render(request, "switching/tariffs.html", context)


@login_required
def switch(request: HttpRequest, pk: int, slug: str) -> HttpResponse:
    contract, now = access.contract(request, pk), timezone.now()
    try:
        summary = _summary(contract, slug, today=timezone.localdate(now))
        seal = summary.seal(contract.number)
        if request.POST.get("seal") == seal:
            successor = tariff_change.change(contract, summary.offer.tariff, now=now)
            messages.success(request, _("Thank you. Your new contract is confirmed."))
            return redirect("contract", successor.pk)
    except Refusal as refusal:
        return _refused(request, contract, refusal)
    context = {
        "contract": contract,
        "summary": summary,
        "offer": summary.offer,
        "seal": seal,
        "papers": papers.links(summary, "switch_paper", pk, slug),
        "has_changed": bool(request.POST),
    }
    return render(request, "switching/summary.html", context)


@login_required
def paper(request: HttpRequest, pk: int, slug: str, name: str) -> FileResponse:
    contract = access.contract(request, pk)
    try:
        summary = _summary(contract, slug, today=timezone.localdate())
    except Refusal:
        raise Http404 from None
    return papers.of_summary(name, summary)


def _summary(contract: Contract, slug: str, *, today: date) -> Summary:
    for offer in tariff_change.choices(contract, today=today):
        if offer.tariff.slug == slug:
            return Summary.of_offer(offer, is_consumer=contract.customer.is_consumer, today=today)
    raise Http404


def _refused(request: HttpRequest, contract: Contract, refusal: Refusal) -> HttpResponse:
    """The second half of a double click finds the change made, and is shown it."""
    successor = closing.continuing(contract)
    if successor == contract:
        messages.warning(request, say(refusal.message))
    return redirect("contract", successor.pk)
