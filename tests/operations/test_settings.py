from pathlib import Path

import pytest

from portal import services
from portal.operations import checks


@pytest.fixture
def production(settings, monkeypatch):
    monkeypatch.setenv("SECRET_KEY", "0123456789abcdef" * 4)
    settings.PRODUCTION, settings.PORTAL_URL = True, "https://portal.example.org"
    settings.EMAIL_BACKEND, settings.EMAIL_HOST = services.SMTP, "mail.example.org"
    return settings


@pytest.mark.parametrize(
    ("changes", "causes"),
    [
        ({}, []),
        ({"DEBUG": True}, ["debug"]),
        ({"PORTAL_URL": "http://portal.example.org"}, ["url"]),
        ({"PORTAL_URL": "https://example.org/portal"}, ["url"]),
        ({"EMAIL_BACKEND": "portal.documents.eml.EmlBackend"}, ["mail"]),
        ({"EMAIL_HOST_PASSWORD": "x"}, ["tls"]),
        ({"EMAIL_HOST_PASSWORD": "x", "EMAIL_USE_TLS": True}, []),
        ({"EMAIL_HOST_PASSWORD": "x", "EMAIL_HOST": "::1"}, []),
        ({"STORAGES": {"default": {"BACKEND": "no.such.Storage"}}}, ["store"]),
        ({"DEBUG": True, "PRODUCTION": False}, []),
    ],
)
def test_production_names_what_is_unsafe(production, changes, causes):
    for name, value in changes.items():
        setattr(production, name, value)
    assert [error.id for error in checks.of_settings()] == [f"portal.{each}" for each in causes]


@pytest.mark.parametrize("key", ["", "0123456789abcdef", "ab" * 40])
def test_production_refuses_a_weak_key(production, monkeypatch, key):
    monkeypatch.setenv("SECRET_KEY", key)
    assert [error.id for error in checks.of_settings()] == ["portal.key"]


def test_production_refuses_the_demos_database(production, supplier):
    assert [error.id for error in checks.of_database(["default"])] == ["portal.demo"]


@pytest.mark.parametrize(
    ("name", "value", "read"),
    [
        ("DATABASE_URL", "mysql://u:s3cret@db/x", lambda: services.database(Path())),
        ("EMAIL_URL", "mail.example.org", services.mail),
        ("EMAIL_URL", "smtp://u:s3cret/x@mail.example.org", services.mail),
        ("EMAIL_URL", "smtp://", services.mail),
        ("STORAGE_OPTIONS", "key=s3cret", services.document_store),
        ("CELERY_BROKER_URL", "broker:6379", services.broker_url),
        ("EMAIL_TIMEOUT", "0", lambda: services.seconds("EMAIL_TIMEOUT", 30)),
    ],
)
def test_a_variable_that_cannot_be_read_is_named_but_not_shown(monkeypatch, name, value, read):
    monkeypatch.setenv(name, value)
    with pytest.raises(SystemExit, match=name) as refusal:
        read()
    assert "s3cret" not in str(refusal.value)


def test_the_options_in_a_url_win_over_ours(monkeypatch):
    monkeypatch.setenv("DATABASE_URL", "postgres://u:p%40ss@db/x?connect_timeout=9&sslmode=require")
    config = services.database(Path())
    options = config["OPTIONS"]
    assert (config["PASSWORD"], options["connect_timeout"]) == ("p@ss", 9)
    assert (options["sslmode"], options["keepalives_idle"]) == ("require", 30)
