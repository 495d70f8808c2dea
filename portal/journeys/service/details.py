"""Changes to a customer's own details. Each is confirmed to them, so that misuse comes to light."""

from collections.abc import Collection, Mapping
from datetime import date, datetime
from typing import Any

from django.db import transaction
from django.utils import timezone
from django.utils.text import capfirst

from portal.customers import consents, inbox
from portal.customers.models import Consent, Customer, User
from portal.documents.notes import Note, Words
from portal.rules.messages import Message, Refusal

CONTACT = ("phone", "contact_person", "language", "delivery")


@transaction.atomic
def change(customer: Customer, values: Mapping[str, str], *, today: date) -> None:
    """`values` holds some of `Customer.ADDRESS` and `CONTACT`."""
    customer = _locked(customer)
    names = [name for name in (*Customer.ADDRESS, *CONTACT) if name in values]
    changed = [name for name in names if values[name] != getattr(customer, name)]
    if not changed:
        return
    for name in changed:
        setattr(customer, name, values[name])
    if not (customer.gets_paper or customer.email):
        raise Refusal("Delivery by email needs an email address.")
    customer.save()
    inbox.notify(customer, _note(customer, changed), today=today)


@transaction.atomic
def change_contact(customer: Customer, values: Mapping[str, Any], *, now: datetime) -> None:
    """`values` holds some of `CONTACT`, `is_quarterly`, and a flag for each kind of advertising."""
    choose_advertising(customer, [kind for kind in consents.ADVERTISING if values[kind]], now=now)
    choose_information(customer, is_quarterly=values["is_quarterly"])
    change(customer, values, today=timezone.localdate(now))


@transaction.atomic
def follow_login(user: User, *, old_email: str, new_email: str) -> None:
    """Bills that went to the login's old address follow it to the new one."""
    for customer in user.customers.filter(email=old_email).exclude(email=new_email):
        customer.email = new_email
        customer.save()


@transaction.atomic
def use_login_address(customer: Customer, *, today: date) -> None:
    """The only way to another email address, since the login's has been verified."""
    customer = _locked(customer)
    if customer.user is None or customer.email == customer.user.email:
        return
    before = _locked(customer)
    customer.email = customer.user.email
    customer.save()
    inbox.notify(before, _note(customer, ["email"]), today=today)


@transaction.atomic
def choose_advertising(
    customer: Customer, allowed: Collection[Consent.Kind], *, now: datetime
) -> None:
    for kind in consents.ADVERTISING:
        if consents.is_given(customer, kind) != (kind in allowed):
            consents.record(customer, kind, is_given=kind in allowed, now=now)


@transaction.atomic
def choose_information(customer: Customer, *, is_quarterly: bool) -> None:
    """§40b(2) EnWG: every three months on request, and else every six."""
    for contract in customer.contracts.select_for_update(no_key=True).order_by("pk"):
        for supply in contract.supplies.exclude(wants_quarterly_information=is_quarterly):
            supply.wants_quarterly_information = is_quarterly
            supply.save()


def _locked(customer: Customer) -> Customer:
    return Customer.objects.select_for_update(no_key=True).get(pk=customer.pk)


def _note(customer: Customer, names: Collection[str]) -> Note:
    facts: list[tuple[Words, object]] = [(Message("Customer number"), customer.number)]
    for field in Customer._meta.fields:
        if field.name in names:
            value = getattr(customer, field.name)
            facts.append(
                (capfirst(field.verbose_name), dict(field.flatchoices).get(value, value or "–"))
            )
    return Note(
        subject=Message("Your details have been changed"),
        paragraphs=[Message("From now on we use these details.")],
        facts=facts,
        closing=[inbox.NOT_YOU],
    )
