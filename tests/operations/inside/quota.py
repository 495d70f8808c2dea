"""A document store whose disk is full for as long as a file named `full` lies beside it."""

import errno
from pathlib import Path

from django.core.files.base import ContentFile

from portal.base.storage import DurableStorage


class Overflowing(ContentFile):
    def chunks(self, chunk_size=None):
        yield self.read(100)
        raise OSError(errno.ENOSPC, "No space left on device")


class Store(DurableStorage):
    def _save(self, name, content):
        is_full = Path(self.location).with_name("full").exists()
        return super()._save(name, Overflowing(content.read()) if is_full else content)
