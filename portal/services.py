"""Turns the environment's variables into the settings for database, document store and mail."""

import json
from pathlib import Path
from typing import Any

import environ

env = environ.Env()

SQLITE, POSTGRESQL = "django.db.backends.sqlite3", "django.db.backends.postgresql"
SMTP = "portal.documents.smtp.SmtpBackend"


def database(data_dir: Path) -> dict[str, Any]:
    url = env.str("DATABASE_URL", "")
    config: dict[str, Any] = {"ENGINE": SQLITE, "NAME": data_dir / "portal.sqlite3"}
    if url.startswith(("postgres://", "postgresql://", "sqlite://")):
        config = env.db_url_config(url)
    elif url:
        raise SystemExit("DATABASE_URL must begin with postgres:// or sqlite://.")
    if config.get("ENGINE") == SQLITE:
        # Taking the write lock at BEGIN gives SQLite what SELECT FOR UPDATE gives PostgreSQL.
        options = {
            "transaction_mode": "IMMEDIATE",
            "timeout": 60,
            "cached_statements": 1000,  # Python's 128 are too few for the daily job
            "init_command": "PRAGMA journal_mode=WAL",
        }
        return config | {"OPTIONS": options}
    if config.get("ENGINE") != POSTGRESQL:
        raise SystemExit("DATABASE_URL cannot be read. Percent-encode the password in it.")
    # Left to the system, a server that has gone silent would be waited for for hours.
    options = {"connect_timeout": 5, "keepalives_idle": 30, "tcp_user_timeout": 60_000}
    reuse = {"CONN_MAX_AGE": 60, "CONN_HEALTH_CHECKS": True}
    return reuse | config | {"OPTIONS": options | config.get("OPTIONS", {})}


def document_store() -> dict[str, Any]:
    try:
        options = json.loads(env.str("STORAGE_OPTIONS", "") or "{}")
    except ValueError:
        options = None
    if not isinstance(options, dict):
        raise SystemExit('STORAGE_OPTIONS must be a JSON object, such as {"location": "/srv/pdf"}.')
    backend = env.str("STORAGE_BACKEND", "") or "portal.base.storage.DurableStorage"
    return {"BACKEND": backend, "OPTIONS": options}


def mail() -> dict[str, Any]:
    url = env.str("EMAIL_URL", "")
    if not url:
        return {"EMAIL_BACKEND": "portal.documents.eml.EmlBackend"}
    if not url.startswith(("smtp://", "smtp+tls://", "smtp+ssl://")):
        raise SystemExit("EMAIL_URL must begin with smtp://, smtp+tls:// or smtp+ssl://.")
    try:
        config = env.email_url_config(url, backend=SMTP)
    except ValueError:
        raise SystemExit("EMAIL_URL cannot be read. Percent-encode the password in it.") from None
    if not config["EMAIL_HOST"]:
        raise SystemExit("EMAIL_URL names no server.")
    return dict(config)


def broker_url() -> str:
    url = str(env.str("CELERY_BROKER_URL", ""))
    if url and not url.startswith(("redis", "amqp", "pyamqp", "sentinel")):
        raise SystemExit("CELERY_BROKER_URL must begin with redis://, amqp:// or their TLS forms.")
    return url


def trusted_proxies(default: int) -> int:
    text = env.str("PORTAL_TRUSTED_PROXIES", "") or str(default)
    if not text.isdecimal():
        raise SystemExit("PORTAL_TRUSTED_PROXIES must be the number of proxies, such as 1.")
    return int(text)


def seconds(name: str, default: int) -> int:
    text = env.str(name, "") or str(default)
    if not (text.isdecimal() and int(text)):
        raise SystemExit(f"{name} must be a whole number of seconds, at least 1.")
    return int(text)
