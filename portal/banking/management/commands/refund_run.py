from pathlib import Path
from typing import Any

from django.utils import timezone

from portal.banking import refunds
from portal.banking.management.writing import FileCommand


class Command(FileCommand):
    help = "Write a SEPA file of all refunds that were promised."

    def handle(self, *args: Any, out: Path, **options: Any) -> None:
        now = timezone.now()
        self.write(lambda: refunds.pay(now=now), out=out, today=timezone.localdate(now))
