from typing import Any

from django.core.management.base import CommandError
from django.utils import timezone

from portal.base import jobs
from portal.base.commands import PortalCommand
from portal.operations import schedule


class Command(PortalCommand):
    help = "Do all that is due today, and all that earlier days have left."

    def handle(self, *args: Any, **options: Any) -> None:
        with jobs.inline():
            failed = schedule.run(timezone.now())
        if failed:
            raise CommandError(f"These steps failed: {', '.join(failed)}")
        self.stdout.write("Done.")
