"""Keeps what guards the logins unreadable in the database and its backups."""

from base64 import urlsafe_b64encode

from cryptography.fernet import Fernet
from django.utils.crypto import salted_hmac


def cache_key(key: str, prefix: str, version: int) -> str:
    """The limits' own keys hold network addresses and one-time codes."""
    return salted_hmac("portal.cache", f"{prefix}:{version}:{key}", algorithm="sha256").hexdigest()


def cipher() -> Fernet:
    key = salted_hmac("portal.second-factor", "key", algorithm="sha256").digest()
    return Fernet(urlsafe_b64encode(key))
