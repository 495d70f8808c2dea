from django.contrib.auth.decorators import login_required
from django.http import HttpRequest, HttpResponse
from django.shortcuts import get_object_or_404, render
from django.utils import timezone

from portal.billing import printed
from portal.billing.issuing import document_of
from portal.customers.inbox import mark_read
from portal.web import access
from portal.web.bills import comparison, explanations, wording


@login_required
def bill(request: HttpRequest, pk: int) -> HttpResponse:
    """What the bill said on its day, from its document. Only its fate is today's."""
    bills = access.bills(request).select_related("invoice__document", "supply__contract")
    bill = get_object_or_404(bills, pk=pk)
    document, result = document_of(bill), printed.result_of(bill)
    mark_read(document, now=timezone.now())
    names = wording.names(bill, written_in=document.language)
    context = {
        "bill": bill,
        "document": document,
        "paper": document.content | wording.of(document.content, result),
        "replacement": access.bills(request).filter(replaces=bill).first(),
        "lines": [explanations.explain(line, names) for line in result.lines],
        "included": [explanations.explain(line, names) for line in result.included],
        "comparison": None
        if bill.reversed_date
        else comparison.compare(bill, among=access.bills(request)),
    }
    return render(request, "bill_page/bill.html", context)


@login_required
def of_contract(request: HttpRequest, pk: int) -> HttpResponse:
    contract = access.contract(request, pk)
    bills = access.bills(request).filter(supply__contract=contract).reverse()
    return render(request, "bill_page/bills.html", {"contract": contract, "bills": bills})
