"""Finds customers by whatever they read out on the phone."""

from collections.abc import Sequence
from urllib.parse import urlencode

from django.core.exceptions import PermissionDenied
from django.db import connection
from django.db.models import Q
from django.http import HttpRequest, HttpResponse
from django.shortcuts import redirect

from portal.customers.models import Customer, Partner
from portal.customers.models.customer import SEARCHED
from portal.privacy import locks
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
MOST_WORDS = 6
MOST_IDS = 1000


def matching(typed: str) -> Q:
    """A whole number of any kind, or else words that each occur in a name or address."""
    words = typed.replace("\0", "").replace(",", " ").split()
    number = "".join(words).upper()
    first, *others = (
        Customer.objects.filter(**{path: number}).values_list("pk", flat=True) for path in NUMBERS
    )
    if number and (ids := list(first.union(*others))):
        return Q(pk__in=ids)
    return Q(*map(_occurs, words[:MOST_WORDS]))


def _occurs(word: str) -> Q:
    partners = (
        Partner.objects.filter(_contain(["last_name"], word)).order_by().values_list("customer")
    )
    # Beside a subquery, the database would read all customers and not its index.
    few = [pk for (pk,) in partners[:MOST_IDS]]
    return _contain(SEARCHED, word) | Q(pk__in=few if len(few) < MOST_IDS else partners)


def _contain(fields: Sequence[str], word: str) -> Q:
    # SQLite ignores case only in ASCII, so "özdemir" would miss "Özdemir".
    spellings = {word, word.lower(), word.title()} if connection.vendor == "sqlite" else {word}
    tests = [(f"{field}__icontains", each) for field in fields for each in spellings]
    return Q(*tests, _connector=Q.OR)


@site.page("search/", "search")
def search(request: HttpRequest) -> HttpResponse:
    if not request.user.has_perm("customers.view_customer"):
        raise PermissionDenied
    typed = request.GET.get("q", "")
    found = list(locks.without_locked(Customer.objects.filter(matching(typed)))[:2])
    if len(found) == 1:
        return redirect(cells.page_of(found[0]))
    return redirect(f"{cells.url_of(Customer, 'changelist')}?{urlencode({'q': typed})}")
