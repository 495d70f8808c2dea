"""The base class of the commands that write a file for the bank."""

from argparse import ArgumentParser
from collections.abc import Callable
from pathlib import Path

from django.db import transaction

from portal.banking import files
from portal.banking.models import BankFile
from portal.base import jobs
from portal.base.commands import PortalCommand, file_errors
from portal.base.text import euros


class FileCommand(PortalCommand):
    def add_arguments(self, parser: ArgumentParser) -> None:
        parser.add_argument("--out", type=Path, required=True, metavar="FILE")

    def write(self, make: Callable[[], BankFile | None], *, out: Path) -> None:
        """Make a bank file and save it to `out`. If it cannot be saved, all is rolled back."""
        with jobs.inline(), transaction.atomic(), self.progress_bar("Writing"):
            file = make()
            if file is None:
                self.stdout.write("Nothing is due, so no file was written.")
                return
            with file_errors(out):
                out.write_bytes(file.content)
        self.stdout.write(
            f"{file}: {file.count} for {euros(file.total)} on {file.execution_date}, in {out}. "
            f"Hand it to the bank by {files.hand_in_by(file)}."
        )
