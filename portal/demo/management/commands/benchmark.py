import json
import os
import signal
from argparse import ArgumentParser
from typing import Any

from django.core.management.base import CommandError

from portal.base.commands import PortalCommand
from portal.demo.benchmark import report, scratch
from portal.documents import pango


class Command(PortalCommand):
    help = "Measure bills and pages on scratch databases. Takes some minutes."
    needs_database = False

    def add_arguments(self, parser: ArgumentParser) -> None:
        parser.add_argument("--json", action="store_true", dest="as_json", help="print JSON")
        parser.add_argument(
            "--only",
            action="append",
            choices=report.KEYS,
            metavar="KEY",
            help=f"measure just this, and may be repeated: {', '.join(report.KEYS)}",
        )

    def handle(self, *args: Any, as_json: bool, only: list[str] | None, **options: Any) -> None:
        pango.require()
        keys = [key for key in report.KEYS if key in (only or report.KEYS)]
        signal.signal(signal.SIGTERM, signal.default_int_handler)
        try:
            figures = report.rounded(scratch.measure(scratch.plan(keys, os.environ)))
        except KeyboardInterrupt:
            raise CommandError("Stopped. The scratch data is removed.") from None
        text = json.dumps(figures, indent=2) if as_json else "\n".join(report.lines(figures))
        self.stdout.write(text)
