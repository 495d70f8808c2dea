from pathlib import Path
from typing import Any

from django.utils import timezone

from portal.banking import runs
from portal.banking.management.writing import FileCommand


class Command(FileCommand):
    help = "Write a SEPA file of all refunds that were promised."

    def handle(self, *args: Any, out: Path, **options: Any) -> None:
        self.write(lambda: runs.write_refunds(now=timezone.now()), out=out)
