import pytest

from portal import settings as product
from portal.demo import logins
from tests.web.visitor import PASSWORD, Visitor, mailed_link

EMAIL, MINUTE = "known@example.org", 60


@pytest.fixture
def page(supplier, settings):
    settings.SESSION_COOKIE_AGE = product.SESSION_COOKIE_AGE
    settings.SESSION_IDLE_SECONDS = product.SESSION_IDLE_SECONDS
    logins.create(EMAIL)
    return Visitor().log_in(EMAIL, logins.PASSWORD)


def is_logged_in(page):
    return page.client.get("/zaehler/").get("Location", "").find("/konto/anmelden/") < 0


def test_a_login_ends_after_half_an_idle_hour_or_with_the_browser(page, clock):
    cookie = page.client.cookies["sessionid"]
    assert cookie["httponly"] and cookie["samesite"] == "Lax" and not cookie["max-age"]
    clock.shift(29 * MINUTE)
    assert is_logged_in(page)
    clock.shift(31 * MINUTE)
    assert not is_logged_in(page)


def test_a_busy_login_ends_after_twelve_hours(page, clock):
    for _ in range(28):
        clock.shift(25 * MINUTE)
        assert page.client.get("/konto/anmelden/").status_code == 302
    clock.shift(21 * MINUTE)
    assert not is_logged_in(page)


def test_a_cookie_that_was_kept_is_worthless_after_logging_out(page):
    kept = page.client.cookies["sessionid"].value
    page.open("/konto/abmelden/").press("Abmelden")
    page.client.cookies["sessionid"] = kept
    assert not is_logged_in(page)


def test_a_new_password_needs_twelve_characters_and_ends_the_other_sessions(page):
    other = Visitor().open("/konto/passwort/vergessen/").press("Link senden", email=EMAIL)
    assert "12" in other.open(mailed_link()).press("speichern", password1="elf Zeichen").text
    assert is_logged_in(page)
    other.press("speichern", password1=PASSWORD)
    assert not is_logged_in(page)


def test_a_reset_link_lasts_an_hour(page, clock):
    other = Visitor().open("/konto/passwort/vergessen/").press("Link senden", email=EMAIL)
    clock.shift(61 * MINUTE)
    assert not other.open(mailed_link()).page.xpath("//input[@type='password']")
