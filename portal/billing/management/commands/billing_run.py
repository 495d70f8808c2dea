from argparse import ArgumentParser
from typing import Any

from django.utils import timezone

from portal.base import progress
from portal.base.commands import PortalCommand
from portal.base.outages import outlast
from portal.billing import run as billing_run
from portal.billing import tasks
from portal.billing.models import Run, RunEntry
from portal.documents import backlog, sending


class Command(PortalCommand):
    help = "Bill all that is due, and return when the PDFs and mails are done or on the worklist."

    def add_arguments(self, parser: ArgumentParser) -> None:
        parser.add_argument(
            "--simulate", action="store_true", help="show what would be billed, and bill nothing"
        )

    def handle(self, *args: Any, simulate: bool, **options: Any) -> None:
        run = outlast(lambda: billing_run.start(timezone.localdate(), simulate=simulate))
        if not simulate:
            outlast(lambda: sending.end_pauses(timezone.now()))
        with self.progress_bar("Billing"):
            for entry_ids in progress.counted(outlast(lambda: _portions(run))):
                tasks.bill(*entry_ids)
        if not simulate:
            outlast(backlog.make_pdfs)
            outlast(backlog.send_mails)
        self.stdout.write(outlast(lambda: _report(run)))
        if left := outlast(backlog.summary):
            self.stderr.write(left)


def _portions(run: Run) -> list[list[int]]:
    """Return the batches of entries to bill.

    A real run also finishes what earlier ones have left, so that none stays under way.
    """
    earlier = billing_run.unfinished().filter(is_simulation=False, pk__lt=run.pk)
    runs = [run] if run.is_simulation else [run, *earlier]
    return [portion for each in runs for portion in billing_run.portions(each)]


def _report(run: Run) -> str:
    held = run.entries.filter(outcome=RunEntry.Outcome.HELD)
    counts = [f"{outcome.label}: {count}" for outcome, count in billing_run.tally(run).items()]
    lines = [f"Held: {entry.supply}: {entry.cause}" for entry in held]
    bills, net = billing_run.waived(run)
    if bills:
        lines.append(f"Rises waived: {net} EUR net. Bills that waive one: {bills}")
    return "\n".join([*lines, ", ".join(counts) or "Nothing is due."])
