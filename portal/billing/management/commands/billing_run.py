from argparse import ArgumentParser
from typing import Any

from django.utils import timezone

from portal.base import jobs
from portal.base.commands import PortalCommand
from portal.billing import run as billing_run
from portal.billing import tasks
from portal.billing.models import RunEntry
from portal.documents import tasks as document_tasks
from portal.documents.models import Document, Mail


class Command(PortalCommand):
    help = "Bill all that is due, and return when the PDFs and mails are done."

    def add_arguments(self, parser: ArgumentParser) -> None:
        parser.add_argument(
            "--simulate", action="store_true", help="show what would be billed, and bill nothing"
        )

    def handle(self, *args: Any, simulate: bool, **options: Any) -> None:
        run = billing_run.start(timezone.localdate(), simulate=simulate)
        with jobs.inline():
            for entry_ids in self.with_progress(billing_run.portions(run), "Billing"):
                tasks.bill(*entry_ids)
            if not simulate:
                document_tasks.sweep()
        for entry in run.entries.filter(outcome=RunEntry.Outcome.HELD):
            self.stdout.write(f"Held: {entry.supply}: {entry.cause}")
        counts = [f"{outcome.label}: {count}" for outcome, count in billing_run.tally(run).items()]
        self.stdout.write(", ".join(counts) or "Nothing is due.")
        unmade, unsent = Document.objects.filter(path=None), Mail.objects.filter(sent_at=None)
        if unmade.exists() or unsent.exists():
            self.stderr.write(f"Still to do: {unmade.count()} PDFs, {unsent.count()} mails.")
