"""The product's settings, kept away from the developer's own data, mail server and broker."""

import atexit
import os
import shutil
import tempfile

os.environ["PORTAL_DATA_DIR"] = tempfile.mkdtemp(prefix="portal-test-")
atexit.register(shutil.rmtree, os.environ["PORTAL_DATA_DIR"], ignore_errors=True)
for name in ("PORTAL_URL", "PORTAL_PRODUCTION", "EMAIL_URL", "CELERY_BROKER_URL"):
    os.environ.pop(name, None)
for name in ("STORAGE_BACKEND", "STORAGE_OPTIONS"):
    os.environ.pop(name, None)

from portal.settings import *  # noqa: E402, F403
from portal.settings import DATA_DIR, DATABASES  # noqa: E402

PASSWORD_HASHERS = ["django.contrib.auth.hashers.MD5PasswordHasher"]
WHITENOISE_AUTOREFRESH = True  # or each test client would first list all static files
# Stories move the clock by weeks under one login. tests/security puts the real limits back.
SESSION_COOKIE_AGE = SESSION_IDLE_SECONDS = 3650 * 24 * 60 * 60

database = DATABASES["default"]
if database["ENGINE"].endswith("sqlite3"):
    # A file, since threads and the live server cannot share locks on a database in memory.
    database["TEST"] = {"NAME": str(DATA_DIR / "test.sqlite3")}
    database["OPTIONS"]["init_command"] += "; PRAGMA synchronous=OFF"
else:
    database["TEST"] = {"NAME": f"test_portal_{os.getpid()}"}
