"""Links for mails and letters, which are written without a request."""

from django.conf import settings


def absolute_url(path: str) -> str:
    return settings.PORTAL_URL + path
