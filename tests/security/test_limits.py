import pytest
from django.core.cache import caches
from django.test import Client

from portal.base.models import CacheEntry
from portal.contracts.models import Declaration, Order
from portal.demo import logins
from portal.documents.models import Mail
from tests.life.days import cancel
from tests.web.visitor import PASSWORD, Visitor

KNOWN, UNKNOWN = "known@example.org", "other@example.org"


@pytest.fixture(autouse=True)
def _behind_one_proxy(supplier, settings):
    settings.ALLAUTH_TRUSTED_PROXY_COUNT = 1
    logins.create(KNOWN)


def visitor_from(forwarded_for):
    visitor = Visitor()
    visitor.client.defaults["HTTP_X_FORWARDED_FOR"] = forwarded_for
    return visitor


def log_in(forwarded_for, email=KNOWN, password=logins.PASSWORD):
    client = Client(headers={"X-Forwarded-For": forwarded_for})
    return client.post("/konto/anmelden/", {"login": email, "password": password})


def test_a_visitor_who_is_locked_out_does_not_lock_out_another_behind_the_same_proxy():
    for count in range(10):
        log_in("192.0.2.1", f"{count}@example.org")
    assert "Zu viele" in log_in("192.0.2.1").text
    assert "Zu viele" in log_in("192.0.2.99, 192.0.2.1").text  # the first is the visitor's word
    assert log_in("192.0.2.2").url == "/uebersicht/"


def test_without_a_proxy_the_header_counts_for_nothing(settings):
    settings.ALLAUTH_TRUSTED_PROXY_COUNT = 0
    for count in range(10):
        log_in(f"192.0.2.{count}", f"{count}@example.org")
    assert "Zu viele" in log_in("192.0.2.77").text


@pytest.mark.parametrize("email", [KNOWN, UNKNOWN])
def test_an_address_gets_five_tries_in_five_minutes_from_anywhere(email, clock, caplog):
    for count in range(5):
        assert "stimmt nicht" in log_in(f"192.0.2.{count}", email, "falsch").text
    assert "Zu viele" in log_in("192.0.2.9", email).text
    assert "Failed login from 192.0.2.4" in caplog.text and email not in caplog.text
    clock.shift(301)
    assert "Zu viele" not in log_in("192.0.2.9", email).text


def test_attempts_are_counted_in_the_database_and_under_no_address():
    for _ in range(5):
        log_in("192.0.2.1", password="falsch")
    del caches["default"]  # as another process would begin
    assert "Zu viele" in log_in("192.0.2.1").text
    assert "192.0.2" not in str(list(CacheEntry.objects.values()))
    CacheEntry.objects.all().delete()
    assert log_in("192.0.2.1").status_code == 302


def test_no_form_tells_whether_an_address_has_a_login():
    def answers(email):
        pages = (
            Visitor().open("/konto/passwort/vergessen/").press("Link senden", email=email),
            Visitor().log_in(email, "falsch"),
            Visitor()
            .open("/konto/registrieren/")
            .press("anlegen", email=email, password1=PASSWORD),
        )
        return [(page.path, page.text.replace(email, "")) for page in pages]

    assert answers(KNOWN) == answers(UNKNOWN)


@pytest.mark.parametrize("email", [KNOWN, UNKNOWN])
def test_an_address_gets_three_reset_mails_in_ten_minutes(email, client):
    for _ in range(4):
        response = client.post("/konto/passwort/vergessen/", {"email": email})
    assert response.status_code == 429 and Mail.objects.count() == 3


@pytest.mark.parametrize(
    ("limit", "method", "url"),
    [
        ("public_form", "POST", "/bestellung/kunde/"),
        ("public_form", "POST", "/modulberater/"),
        ("secret_link", "GET", "/z/nichtvorhanden/"),
        ("secret_link", "GET", "/bestellung/bestaetigen/x/"),
        ("public_pdf", "GET", "/tarife/keiner/preisblatt.pdf"),
        ("signup", "POST", "/konto/registrieren/"),
    ],
)
def test_a_public_route_is_limited_for_each_visitor(limit, method, url, client, settings):
    assert limit in settings.ACCOUNT_RATE_LIMITS
    settings.ACCOUNT_RATE_LIMITS = {limit: "1/m/ip"}
    is_refused = [
        client.generic(method, url, headers={"X-Forwarded-For": address}).status_code == 429
        for address in ("192.0.2.1", "192.0.2.1", "192.0.2.2")
    ]
    assert is_refused == [False, True, False]


@pytest.mark.long
def test_an_order_beyond_the_limit_is_kept_and_can_be_sent_later(settings):
    page = visitor_from("192.0.2.1").to_summary()
    settings.ACCOUNT_RATE_LIMITS = {"order": "0/h/ip"}
    assert page.press("zahlungspflichtig").response.status_code == 429
    assert not Order.objects.exists()
    settings.ACCOUNT_RATE_LIMITS = {"order": "1/h/ip"}
    assert page.open("/bestellung/pruefen/").press("zahlungspflichtig").path == "/bestellung/danke/"


def test_no_limit_refuses_a_cancellation_or_a_withdrawal(settings):
    settings.ACCOUNT_RATE_LIMITS = dict.fromkeys(settings.ACCOUNT_RATE_LIMITS, "0/h/ip")
    facts = {"name": "Erika", "postcode": "00100", "email": KNOWN, "reference": "2"}
    pages = (cancel("1"), Visitor().open("/widerrufen/").press("Widerruf bestätigen", **facts))
    assert [page.response.status_code for page in pages] == [200, 200]
    assert Declaration.objects.count() == 2
