from typing import Any

from django.contrib.auth.management.commands import createsuperuser

from portal.customers import registration
from portal.customers.models import User


class Command(createsuperuser.Command):
    """Whoever has the shell need not prove the address by a mail, which may not work yet."""

    def handle(self, *args: Any, **options: Any) -> None:
        before = list(User.objects.filter(is_superuser=True).values_list("pk", flat=True))
        super().handle(*args, **options)
        for user in User.objects.filter(is_superuser=True).exclude(pk__in=before):
            registration.mark_verified(user)
