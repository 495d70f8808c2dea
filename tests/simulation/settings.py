"""The tests' settings on a database in memory, of which each forked process gets its own copy."""

from tests.settings import *  # noqa: F403

DATABASES = {
    "default": {
        "ENGINE": "django.db.backends.sqlite3",
        "NAME": ":memory:",
        "OPTIONS": {"cached_statements": 2000},
    }
}
ALLOWED_HOSTS = ["testserver"]
DEBUG = False
