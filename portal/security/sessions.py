"""Sessions in the database. A login ends when it is left idle, or has lasted too long."""

import time
from datetime import UTC, datetime
from typing import Any

from django.conf import settings
from django.contrib import auth
from django.contrib.sessions.backends import db

BEGAN, SEEN = "login_began", "login_seen"
RENEWALS = 30  # in one idle period at most, so that few pages have to write


class SessionStore(db.SessionStore):
    def load(self) -> dict[str, Any]:
        data = super().load()
        if SEEN in data and time.time() - data[SEEN] > settings.SESSION_IDLE_SECONDS / RENEWALS:
            self.modified = True
        return data

    def create_model_instance(self, data: dict[str, Any]) -> Any:
        if auth.SESSION_KEY not in data:
            return super().create_model_instance(data)
        data[SEEN] = time.time()
        last = data.setdefault(BEGAN, data[SEEN]) + settings.SESSION_COOKIE_AGE
        row = super().create_model_instance(data)
        end = min(last, data[SEEN] + settings.SESSION_IDLE_SECONDS)
        row.expire_date = datetime.fromtimestamp(end, UTC)
        return row
