import json
from argparse import ArgumentParser
from pathlib import Path
from typing import Any

from django.core.management.base import BaseCommand

from portal.rules.bill import calculate, load
from portal.rules.messages import Refusal


class Command(BaseCommand):
    help = "Calculate the bill for each case file, and print it as one line of JSON."
    requires_system_checks = []

    def add_arguments(self, parser: ArgumentParser) -> None:
        parser.add_argument("cases", nargs="+", type=Path, metavar="CASE.json")

    def handle(self, *args: Any, cases: list[Path], **options: Any) -> None:
        refused = False
        for path in cases:
            try:
                bill = calculate(load(path.read_bytes()))
            except (OSError, Refusal) as error:
                cause = error.message if isinstance(error, Refusal) else error.strerror
                self.stderr.write(f"{path}: {cause}")
                refused = True
            else:
                self.stdout.write(json.dumps(bill.as_json()))
        if refused:
            raise SystemExit(1)
