import os
from pathlib import Path
from typing import Any

from django.core.files import File
from django.core.files.storage import FileSystemStorage


class DurableStorage(FileSystemStorage):
    """A file is on the disk before the database names it, and a full disk leaves no half of one."""

    def _save(self, name: str, content: "File[Any]") -> str:
        try:
            name = super()._save(name, content)  # type: ignore[misc]
        except OSError:
            self.delete(name)
            raise
        path = Path(self.path(name))
        for each in (path, path.parent):
            descriptor = os.open(each, os.O_RDONLY)
            try:
                os.fsync(descriptor)
            finally:
                os.close(descriptor)
        return name
