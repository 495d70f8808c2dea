import logging
import re
from urllib.parse import quote

import pytest

from portal.api.models import HomeToken, SystemToken
from portal.customers import codes
from portal.operations.logs import scrub
from tests.security.routes import all_routes


@pytest.mark.parametrize(
    "iban",
    [
        "DE89370400440532013000",
        "de89 3704 0044 0532 0130 00",
        "DE89+3704+0044+0532+0130+00",
        "DE89%203704%200044%200532%200130%2000",
        "DE89\xa03704\xa00044\xa00532\xa00130\xa000",
        "DE 89 37040044 0532013000",
        "DE8937040044053201300",
        "NL91 ABNA 0417 1643 00",
        "FR1420041010050500013M02606",
        "NO9386011117947",
    ],
)
@pytest.mark.parametrize("frame", ["Key (iban)=({}) exists", "?iban%3D{}&x", "'a\\n{}'", "IBAN{}."])
def test_an_iban_is_hidden_however_it_is_written(iban, frame):
    assert scrub(frame.format(iban)) == frame.format("[hidden]")


@pytest.mark.parametrize(
    "harmless",
    [
        "Task portal.billing.tasks.bill[de12cd34-9f1c-4b7e-8a55-0123456789ab] succeeded in 0.41s",
        '127.0.0.1 - - [20/Dec/2026:02:41:00 +0100] "GET /zaehler/12/ HTTP/1.1" 200 5120',
        "bill 2026-000012 of 20 December, in 12 more days from this date",
        "de" + "12" * 31,
    ],
)
def test_what_an_administrator_needs_stays(harmless):
    assert scrub(harmless) == harmless


def test_the_token_of_every_route_that_has_one_is_hidden():
    secret = re.compile(r"\(\?P<(?:token|key|uidb36)>[^)]*\)|<(?:\w+:)?(?:token|key)>")
    paths = [secret.sub("Mq:s3cret", f"/{route}") for route in all_routes()]
    paths = [path for path in paths if "s3cret" in path]
    assert len(paths) >= 4
    for path in paths:
        for spelled in (path, path.rstrip("/"), f"/konto/anmelden/?next={quote(path, safe='')}"):
            assert "s3cret" not in scrub(f'"GET {spelled} HTTP/1.1" 200 "https://x.example{path}"')


def test_tokens_codes_and_passwords_in_addresses_are_hidden():
    for token in (SystemToken, HomeToken):
        assert scrub(token.PREFIX + "0f" * 24) == f"{token.PREFIX}[hidden]"
    assert scrub(f"code={codes.spell('seed')}") == "code=[hidden]"
    assert scrub("redis://:p@ss@broker/0") == "redis://:[hidden]@broker/0"


def test_any_logger_hides_them_in_arguments_and_chained_tracebacks(caplog):
    iban = "DE89370400440532013000"
    try:
        try:
            raise ValueError(iban)
        except ValueError as error:
            raise RuntimeError("100% failed") from error
    except RuntimeError:
        logging.getLogger("some.library").exception("%(path)s 5%%", {"path": "/z/abc/"})
    assert "/z/[hidden]/ 5%" in caplog.text
    assert "ValueError: [hidden]" in caplog.text
    assert "3704" not in caplog.text
