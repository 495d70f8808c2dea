from argparse import ArgumentParser
from typing import Any

from portal.base import jobs, locks
from portal.base.commands import PortalCommand
from portal.billing import tasks as billing_tasks
from portal.documents import backlog


class Command(PortalCommand):
    help = "Make missing PDFs, send due mails and finish stalled billing runs, without a worker."

    def add_arguments(self, parser: ArgumentParser) -> None:
        parser.add_argument("--pdfs-only", action="store_true", help="send and bill nothing")

    def handle(self, *args: Any, pdfs_only: bool, **options: Any) -> None:
        with jobs.inline(), locks.hold("sweep") as is_ours:
            if not is_ours:
                self.stdout.write("Another sweep is under way.")
                return
            backlog.make_pdfs()
            if not pdfs_only:
                backlog.send_mails()
                billing_tasks.resume_stalled()
        if left := backlog.summary():
            self.stdout.write(left)
