import json
from argparse import ArgumentParser
from pathlib import Path
from typing import Any

from portal.base.commands import PortalCommand, read_file
from portal.formats import recognise
from portal.formats.summary import summary


class Command(PortalCommand):
    help = "Say in one line of JSON what a file holds, without importing it."
    requires_system_checks = []
    needs_database = False

    def add_arguments(self, parser: ArgumentParser) -> None:
        parser.add_argument("file", type=Path, help="statement, readings, quarter hours or prices")

    def handle(self, *args: Any, file: Path, **options: Any) -> None:
        result = recognise.read(read_file(file))
        warnings = [str(warning) for warning in result.warnings]
        self.stdout.write(json.dumps({**summary(result), "warnings": warnings}))
