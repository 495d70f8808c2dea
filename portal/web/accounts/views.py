from django.contrib.auth.decorators import login_required
from django.http import HttpRequest, HttpResponse
from django.shortcuts import render

from portal.web import access


@login_required
def account(request: HttpRequest) -> HttpResponse:
    customers = access.user_of(request).customers.prefetch_related("partners").order_by("pk")
    return render(request, "accounts/account.html", {"customers": customers})
