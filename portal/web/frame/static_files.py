from functools import lru_cache

from django.contrib.staticfiles.storage import StaticFilesStorage


class StaticFiles(StaticFilesStorage):
    """Works out each address once. A page asks for that of the icons a dozen times."""

    def __init__(self) -> None:
        super().__init__()
        vars(self)["url"] = lru_cache(super().url)
