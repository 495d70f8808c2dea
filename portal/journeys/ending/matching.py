"""Finds the contract or order that a declaration means, from several facts at once."""

import re
from collections import Counter
from dataclasses import dataclass
from datetime import date

from anyascii import anyascii
from django.db.models import Q

from portal.contracts import succession
from portal.contracts.models import Contract, Declaration, Order
from portal.customers.models import Customer
from portal.formats.text import spelled_out
from portal.rules.messages import Refusal

LEGAL_FORMS = {"gmbh", "ag", "kg", "ohg", "ug", "gbr", "co", "e", "v", "k", "und"}
MOST_SUGGESTIONS = 10


@dataclass(frozen=True)
class Match:
    contract: Contract | None = None
    order: Order | None = None  # only while it is not yet a contract


def find(declaration: Declaration) -> Match | None:
    """None unless number, name and postcode all fit exactly one."""
    numbers = _numbers(declaration)
    ours = Q(number__in=numbers) | Q(customer__number__in=numbers)
    contracts = Contract.objects.filter(ours | Q(order__number__in=numbers)).order_by("pk")
    if declaration.kind == Declaration.Kind.WITHDRAWAL:
        contracts = contracts.filter(withdrawn_date=None)
    fitting = [contract for contract in contracts if _fits_chain(declaration, contract)]
    orders = [
        order
        for order in Order.objects.filter(ours, status__in=Order.UNDECIDED)
        if _fits(declaration, order.customer, {order.postcode})
    ]
    named = _matches(
        [each for each in fitting if each.number in numbers],
        [each for each in orders if each.number in numbers],
    )
    candidates = named or _matches(fitting, orders)
    return candidates[0] if len(candidates) == 1 else None


def suggestions(declaration: Declaration) -> list[Contract]:
    """For staff: contracts that fit on any one fact, those that fit on most first."""
    numbers, words = _numbers(declaration), re.findall(r"[\w\-]{2,}", declaration.name)
    names = {spelling for word in words for spelling in (word, word.title())}
    named = Q(customer__last_name__in=names) | Q(customer__company__iexact=declaration.name)
    searches = [
        Q(number__in=numbers) | Q(customer__number__in=numbers) | Q(order__number__in=numbers),
        Q(supplies__point__meters__number__in=numbers) | Q(supplies__point__malo_id__in=numbers),
        Q(customer__email=declaration.email) & ~Q(customer__email=""),
        named & Q(supplies__point__postcode=declaration.postcode),
        named & Q(customer__first_name__in=names),
        named,
    ]
    contracts = Contract.objects.filter(withdrawn_date=None).select_related("customer").distinct()
    fits = Counter(
        row for search in searches for row in contracts.filter(search)[:MOST_SUGGESTIONS]
    )
    return [contract for contract, _ in fits.most_common(MOST_SUGGESTIONS)]


def by_number(typed: str) -> Match:
    """For staff, who name a contract or an order that is not yet decided."""
    number = typed.strip().upper()
    if contract := Contract.objects.filter(Q(number=number) | Q(order__number=number)).first():
        return Match(contract=contract)
    if order := Order.objects.filter(number=number, status__in=Order.UNDECIDED).first():
        return Match(order=order)
    raise Refusal("No contract or open order has the number {number}.", number=number)


def _numbers(declaration: Declaration) -> set[str]:
    typed = declaration.reference.upper()
    return {re.sub(r"\s", "", typed), *re.findall(r"\w+(?:[/.\-]\w+)*", typed)}


def _matches(contracts: list[Contract], orders: list[Order]) -> list[Match]:
    """Return one match for each order, and one for each chain: its latest of these contracts."""
    latest = {contract.account_id: contract for contract in contracts}
    return [
        *(Match(contract=contract) for contract in latest.values()),
        *(Match(order=order) for order in orders),
    ]


def _fits_chain(declaration: Declaration, contract: Contract) -> bool:
    """Return whether the chain still runs and fits. Any of its numbers may be quoted."""
    last = succession.supplying(contract)[-1]
    if last.withdrawn_date or (last.end_date or date.max) < declaration.received_date:
        return False
    postcodes = succession.supplies(contract).values_list("point__postcode", flat=True)
    return _fits(declaration, contract.customer, set(postcodes))


def _fits(declaration: Declaration, customer: Customer, postcodes: set[str]) -> bool:
    given = _words(declaration.name)
    names = [
        customer.company or customer.last_name,
        *(row.last_name for row in customer.partners.all()),
    ]
    is_named = any(words and words <= given for words in map(_words, names))
    return is_named and re.sub(r"\s", "", declaration.postcode) in {customer.postcode, *postcodes}


def _words(name: str) -> set[str]:
    """Müller, MUELLER and „Müller GmbH“ are one name."""
    return set(re.findall(r"\w+", anyascii(spelled_out(name)).lower())) - LEGAL_FORMS
