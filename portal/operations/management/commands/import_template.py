from argparse import ArgumentParser
from pathlib import Path
from typing import Any

from django.core.management.base import CommandError
from django.utils import timezone

from portal.base.commands import PortalCommand, file_errors
from portal.imports.examples import TEMPLATES, WRITERS


class Command(PortalCommand):
    help = "Write a table to fill in for `import_file`."

    def add_arguments(self, parser: ArgumentParser) -> None:
        parser.add_argument("kind", choices=TEMPLATES)
        parser.add_argument("file", type=Path, help="a new file whose name ends in .xlsx or .csv")

    def handle(self, *args: Any, kind: str, file: Path, **options: Any) -> None:
        ending = file.suffix.lower().removeprefix(".")
        if ending not in WRITERS:
            raise CommandError("The file's name must end in .xlsx or .csv.")
        content = TEMPLATES[kind].file(ending, today=timezone.localdate())
        with file_errors(file), file.open("xb") as target:
            target.write(content)
