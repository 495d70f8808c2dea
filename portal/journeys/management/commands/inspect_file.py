import json
from argparse import ArgumentParser
from pathlib import Path
from typing import Any

from django.core.management.base import BaseCommand, CommandError

from portal.formats import limits, recognise
from portal.formats.summary import summary
from portal.rules.messages import Refusal


class Command(BaseCommand):
    help = "Say in one line of JSON what a file holds, without importing it."
    requires_system_checks = []

    def add_arguments(self, parser: ArgumentParser) -> None:
        parser.add_argument("file", type=Path, help="statement, readings, quarter hours or prices")

    def handle(self, *args: Any, file: Path, **options: Any) -> None:
        try:
            with file.open("rb") as source:
                result = recognise.read(source.read(limits.FILE_BYTES + 1))
        except OSError as error:
            raise CommandError(f"{file}: {error.strerror}") from None
        except Refusal as refusal:
            raise CommandError(str(refusal)) from None
        warnings = [str(warning) for warning in result.warnings]
        self.stdout.write(json.dumps({**summary(result), "warnings": warnings}))
