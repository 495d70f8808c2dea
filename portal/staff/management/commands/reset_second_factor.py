from argparse import ArgumentParser
from typing import Any

from django.core.management.base import CommandError

from portal.base.commands import PortalCommand
from portal.customers.models import User
from portal.security import second_factor


class Command(PortalCommand):
    help = "Removes a login's lost second factor and its password, and tells its owner by mail."

    def add_arguments(self, parser: ArgumentParser) -> None:
        parser.add_argument("email", help="of a member of staff or a customer")

    def handle(self, *args: Any, email: str, **options: Any) -> None:
        user = User.objects.filter(email=email.strip().lower()).first()
        if user is None:
            raise CommandError(f"There is no login for {email}.")
        if not second_factor.is_set_up(user):
            raise CommandError(f"{user} has no second factor.")
        second_factor.reset(user)
        self.stdout.write(f"{user} has been asked by mail to choose a new password.")
