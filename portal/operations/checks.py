"""What production must not run with. Each cause is named, with its remedy."""

from collections.abc import Iterator, Sequence
from typing import Any
from urllib.parse import urlsplit

from django.apps import apps
from django.conf import settings
from django.core.checks import Error
from django.core.files.storage import storages

from portal import services
from portal.base import outages
from portal.base.commands import is_migrated
from portal.environment import LOOPBACK_HOSTS

KEY_LENGTH, KEY_VARIETY = 50, 10


def of_settings(**options: Any) -> list[Error]:
    return _errors(_unsafe_settings()) if settings.PRODUCTION else []


def of_database(databases: Sequence[str] | None = None, **options: Any) -> list[Error]:
    return _errors(_unfit_database()) if settings.PRODUCTION and databases else []


def _errors(causes: Iterator[tuple[str, str]]) -> list[Error]:
    return [Error(cause, id=f"portal.{name}") for name, cause in causes]


def _unsafe_settings() -> Iterator[tuple[str, str]]:
    if settings.DEBUG:
        yield "debug", "DEBUG is on, which shows visitors the site's insides. Unset it."
    url = urlsplit(settings.PORTAL_URL)
    if url.scheme != "https" or not url.hostname or url.path or url.query:
        yield "url", "PORTAL_URL must be https:// and a host name, with no path."
    key = services.env.str("SECRET_KEY", "")
    if len(key) < KEY_LENGTH or len(set(key)) < KEY_VARIETY or key.startswith("django-insecure"):
        yield "key", "SECRET_KEY is missing or weak. Make one with `openssl rand -hex 32`."
    if settings.EMAIL_BACKEND != services.SMTP:
        yield "mail", "EMAIL_URL is missing, so no bill or receipt would reach a customer."
    elif settings.EMAIL_HOST_PASSWORD and not _is_mail_private():
        yield "tls", "EMAIL_URL would send its password in the clear. Use smtp+tls or smtp+ssl."
    try:
        storages.create_storage(settings.STORAGES["default"])
    except Exception as error:  # each backend has errors of its own
        yield "store", f"STORAGE_BACKEND and STORAGE_OPTIONS give no document store: {error}"


def _is_mail_private() -> bool:
    is_local = settings.EMAIL_HOST in [host.strip("[]") for host in LOOPBACK_HOSTS]
    return bool(is_local or settings.EMAIL_USE_TLS or settings.EMAIL_USE_SSL)


def _unfit_database() -> Iterator[tuple[str, str]]:
    try:
        if not is_migrated():
            yield "schema", "The database is not up to date. Run `portal migrate`."
        elif apps.get_model("supplier.Supplier").objects.filter(is_demo=True).exists():
            yield "demo", "The database holds the demo, whose passwords are public. Use a new one."
    except outages.ERRORS as error:
        yield "database", f"The database of DATABASE_URL does not answer: {error}"
