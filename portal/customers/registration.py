"""New customers, and the logins that stand for them."""

from allauth.account.models import EmailAddress
from django.db import transaction

from portal.base import numbers
from portal.customers.models import Customer, User


@transaction.atomic
def register(customer: Customer) -> Customer:
    """Save a new customer, under the next number unless they bring their own."""
    customer.number = customer.number or numbers.draw_unused(
        Customer, "number", lambda count: str(100_000 + count)
    )
    customer.email = customer.email.lower()
    customer.save()
    return customer


def verified_login(email: str) -> User | None:
    address = EmailAddress.objects.filter(email=email.lower(), verified=True).first()
    return address.user if address else None


@transaction.atomic
def open_login(email: str, *, password: str) -> User:
    """For someone who has just proved that the address is theirs.

    A login that somebody opened under it without that proof gets the new password.
    """
    user, _ = User.objects.get_or_create(email=email.lower())
    user.set_password(password)
    user.save()
    mark_verified(user)
    return user


def mark_verified(user: User) -> None:
    EmailAddress.objects.filter(user=user).exclude(email=user.email).delete()
    EmailAddress.objects.update_or_create(
        user=user, email=user.email, defaults={"verified": True, "primary": True}
    )
