"""Takes IBANs, tokens and passwords out of everything that is logged."""

import logging
import re
import sys
import traceback
from typing import Any

HIDDEN = "[hidden]"
# What follows these opens something without a login. A test holds the list against the routes.
SECRET_PATHS = ("z", "bestaetigen", "passwort/neu", "eingang", "postfach")

_SLASH = r"(?:/|%(?:25)*2F)"  # a path may come as the `next` of another
_GAP = r"(?:[ +\-\xa0\u202f]|%20|\\xa0)"
_START = r"(?:(?<![A-Z0-9])|(?<=%[0-9A-F]{2})|(?<=\\[nrt])|(?<=IBAN))"
_SECRETS = [
    re.compile(pattern, re.IGNORECASE)
    for pattern in (
        rf"({_SLASH}(?:{'|'.join(SECRET_PATHS).replace('/', _SLASH)}){_SLASH})[^\s/?&\"']+",
        r"(sw[sh]_)[0-9a-f]{16,}",
        r"(Bearer )[^\s\"']{16,}",
        r"(://[^\s/:@]*:)[^\s/]+(?=@)",
        r"()(?<![\w-])(?-i:[A-Z2-9]{4}-[A-Z2-9]{4}-[A-Z2-9]{4})(?![\w-])",  # an access code
    )
]
# No check digits are checked: a mistyped IBAN gives the account away too.
_IBAN = re.compile(
    rf"{_START}[A-Z]{{2}}{_GAP}?\d\d(?:"
    rf"[A-Z0-9]{{11,30}}"
    rf"|(?:{_GAP}?\d){{11,30}}"
    rf"|(?:{_GAP}[A-Z0-9]{{4}}){{2,7}}(?:{_GAP}[A-Z0-9]{{1,3}})?"
    rf")(?![A-Z0-9])",
    re.IGNORECASE,
)
_LEAST_DIGITS = 8

_plain_record = logging.getLogRecordFactory()


def scrub(text: str) -> str:
    for secret in _SECRETS:
        text = secret.sub(rf"\1{HIDDEN}", text)
    return _IBAN.sub(_hide_iban, text)


def keep_secrets_out() -> None:
    """Where records are made, since gunicorn and Celery bring handlers of their own."""
    logging.setLogRecordFactory(_scrubbed_record)
    if sys.excepthook is sys.__excepthook__:
        sys.excepthook = lambda *crash: sys.stderr.write(_scrubbed_traceback(*crash) + "\n")


def _hide_iban(match: re.Match[str]) -> str:
    return HIDDEN if sum(map(str.isdigit, match[0])) >= _LEAST_DIGITS else match[0]


def _scrubbed_record(*args: Any, **options: Any) -> logging.LogRecord:
    record = _plain_record(*args, **options)
    try:
        message = record.getMessage()
    except Exception:  # a faulty call of the logger must not raise in its caller
        message = f"{record.msg} {record.args}"
    record.msg, record.args = scrub(message), ()
    if record.exc_info:
        record.exc_text = _scrubbed_traceback(*record.exc_info)  # formatters take this as it is
    return record


def _scrubbed_traceback(*exc_info: Any) -> str:
    return scrub("".join(traceback.format_exception(*exc_info)).rstrip())
