"""Finds customers by whatever they read out on the phone."""

from urllib.parse import urlencode

from django.core.exceptions import PermissionDenied
from django.db.models import Q
from django.http import HttpRequest, HttpResponse
from django.shortcuts import redirect

from portal.customers.models import Customer
from portal.journeys.privacy import locks
from portal.staff.frame import cells, site

NUMBERS = (
    "number",
    "contracts__number",
    "contracts__invoices__number",
    "contracts__supplies__point__malo_id",
    "contracts__supplies__point__meters__number",
    "orders__number",
    "bank_accounts__mandates__reference",
)
WORDS = ("first_name", "last_name", "company", "email", "street", "partners__last_name")
MOST_WORDS = 6


def matching(typed: str) -> Q:
    """A whole number of any kind, or else words that each occur in a name or address."""
    words = typed.replace("\0", "").replace(",", " ").split()
    number = "".join(words).upper()
    first, *others = (
        Customer.objects.filter(**{path: number}).values_list("pk", flat=True) for path in NUMBERS
    )
    if number and (ids := list(first.union(*others))):
        return Q(pk__in=ids)
    found = Customer.objects.all()
    for word in words[:MOST_WORDS]:
        # SQLite ignores case only in ASCII, so "özdemir" would miss "Özdemir".
        spellings = {word, word.lower(), word.title()}
        tests = [(f"{path}__icontains", each) for path in WORDS for each in spellings]
        found = found.filter(Q(*tests, _connector=Q.OR))
    return Q(pk__in=found.values("pk"))


@site.page("search/", "search")
def search(request: HttpRequest) -> HttpResponse:
    if not request.user.has_perm("customers.view_customer"):
        raise PermissionDenied
    typed = request.GET.get("q", "")
    found = list(locks.without_locked(Customer.objects.filter(matching(typed)))[:2])
    if len(found) == 1:
        return redirect(cells.page_of(found[0]))
    return redirect(f"{cells.url_of(Customer, 'changelist')}?{urlencode({'q': typed})}")
