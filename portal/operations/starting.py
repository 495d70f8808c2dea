import sys
from typing import Any

from django.conf import settings
from django.core import checks
from django.db import DEFAULT_DB_ALIAS, connections

# On any other status, gunicorn would start its workers again and again.
FAILED_TO_BOOT = 3


def refuse_if_unsafe(**signal: Any) -> None:
    """For the web server, the workers and beat, none of which heeds Django's checks by itself."""
    if not settings.PRODUCTION:
        return
    found = checks.run_checks(
        tags=[checks.Tags.security, checks.Tags.database],
        include_deployment_checks=True,
        databases=[DEFAULT_DB_ALIAS],
    )
    connections.close_all()  # the process may be about to fork
    if causes := sorted(f"- {each.msg} ({each.id})\n" for each in found if each.is_serious()):
        assert sys.__stderr__ is not None  # beat has put a logger in the place of sys.stderr
        sys.__stderr__.write("".join(["The portal refuses to start in production:\n", *causes]))
        raise SystemExit(FAILED_TO_BOOT)
