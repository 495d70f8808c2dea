from datetime import date

from django.contrib.auth.decorators import login_required
from django.http import FileResponse, Http404, HttpRequest, HttpResponse
from django.shortcuts import render
from django.utils import timezone

from portal.contracts import cases, wording
from portal.contracts.models import Supply
from portal.journeys.ending import last_days
from portal.ledger import account, items
from portal.rules.messages import Refusal
from portal.tariffs.catalog import Catalog
from portal.tariffs.models import VatRate
from portal.web import access, papers
from portal.web.contracts.ahead import ahead_of
from portal.web.contracts.fees import fees_on


@login_required
def contract(request: HttpRequest, pk: int) -> HttpResponse:
    today, supplies, catalog = timezone.localdate(), _supplies(request, pk), Catalog()
    contract, day = supplies[-1].contract, _day(supplies[-1], today)
    agreement = contract.agreement_on(day)
    tariff = contract.tariff_on(day)
    context = {
        "contract": contract,
        "tariff": tariff,
        "supplies": [_details(supply, _day(supply, today), catalog) for supply in supplies],
        "key_terms": wording.key_terms(agreement, on=day),
        "end": None if contract.end_date else last_days.ordinary(contract, received_date=today),
        "ahead": ahead_of(contract, today=today),
        "payments": account.status(contract, today=today).payments,
        "fees": fees_on(tariff, day, vat_percent=VatRate.percent_on(day)),
    }
    return render(request, "contracts/contract.html", context)


@login_required
def paper(request: HttpRequest, pk: int, name: str) -> FileResponse:
    supply = _supplies(request, pk)[-1]
    contract, day = supply.contract, _day(supply, timezone.localdate())
    return papers.paper(
        name, sheet=contract.sheet_on(day), day=day, bedingungen=contract.terms_on(day).conditions
    )


def _supplies(request: HttpRequest, pk: int) -> list[Supply]:
    supplies = list(access.supplies(request).filter(contract=pk))
    if not supplies:
        raise Http404
    return supplies


def _day(supply: Supply, today: date) -> date:
    """Today, or the day of supply that is nearest to it."""
    return max(supply.first_date, supply.day_or_last(today))


def _details(supply: Supply, day: date, catalog: Catalog) -> dict[str, object]:
    instalment = items.claims(supply.contract_id).filter(
        plan__supply=supply, waives=None, due_date__gte=day
    )
    try:
        prices = cases.prices_on(supply, day, catalog=catalog)
    except Refusal:  # staff still have a rate to enter, and the rest of the page holds without it
        prices = None
    return {"supply": supply, "instalment": instalment.first(), "prices": prices}
