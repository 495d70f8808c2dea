"""The demo's logins. Their password is public, so they must never reach production."""

from functools import cache

from django.contrib.auth.hashers import make_password
from django.contrib.auth.models import Group

from portal.customers import registration
from portal.customers.models import User
from portal.demo import people

PASSWORD = "demo-passwort"
ADMIN = f"admin@{people.DOMAIN}"
# The local part of the address, and the role's group.
STAFF = {
    "service": "Kundenservice",
    "abrechnung": "Abrechnung",
    "tarife": "Tarife",
    "lesen": "Nur lesen",
}


@cache
def _hashed() -> str:
    return make_password(PASSWORD)


def create(email: str, **fields: object) -> User:
    user = User.objects.create(email=email, password=_hashed(), **fields)
    registration.mark_verified(user)
    return user


def create_staff() -> None:
    create(ADMIN, name="Verwaltung", is_staff=True, is_superuser=True)
    for local_part, role in STAFF.items():
        user = create(f"{local_part}@{people.DOMAIN}", name=role, is_staff=True)
        user.groups.set(Group.objects.filter(name=role))
