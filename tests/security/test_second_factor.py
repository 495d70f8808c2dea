import pytest
from allauth.mfa.models import Authenticator
from allauth.mfa.totp.internal import auth as totp
from django.core.management import CommandError, call_command

from portal.customers.models import User
from portal.demo import logins
from portal.supplier.models import Supplier
from tests import world
from tests.staff import desk
from tests.web.visitor import Visitor, code_for

EMAIL, SECRET = "clerk@staff.example", "JBSWY3DPEHPK3PXPJBSWY3DPEHPK3PXP"
SET_UP, ASK_AGAIN = "/konto/zwei-faktor/einschalten/", "/konto/zwei-faktor/erneut-anmelden/"


@pytest.fixture
def clerk(supplier):
    Supplier.objects.update(is_demo=False)
    return logins.create(EMAIL, is_staff=True, is_superuser=True)


def with_password():
    return Visitor().log_in(EMAIL, logins.PASSWORD)


def with_both(clerk):
    totp.TOTP.activate(clerk, SECRET)
    page = with_password().press("Anmeld", code=code_for(SECRET))
    assert page.path == "/admin/"
    return page


def test_staff_are_led_to_set_one_up_and_an_older_session_gains_nothing_by_it(clerk):
    older, page = with_password(), with_password()
    if page.path != SET_UP:
        page.confirm_password()
    secret = page.page.get_element_by_id("authenticator_secret").text.strip()
    page.press("Einschalten", code=code_for(secret))
    assert secret not in str(list(Authenticator.objects.values()))
    assert page.open("/admin/").press("Bestätigen", code=code_for(secret)).path == "/admin/"
    assert older.open("/admin/").path == ASK_AGAIN


def test_no_kind_of_staff_route_opens_before_that(clerk, client):
    client.force_login(clerk)
    tails = ("", "search/", "accounting/", "autocomplete/", "billing/run/start/")
    for tail in (*tails, "customers/customer/", "customers/customer/export/"):
        for send in (client.get, client.post):
            assert send(f"/admin/{tail}").url == SET_UP


def test_the_demo_needs_none_unless_it_finds_itself_in_production(clerk, client, settings):
    Supplier.objects.update(is_demo=True)
    client.force_login(clerk)
    assert client.get("/admin/").status_code == 200
    settings.PRODUCTION = True
    assert client.get("/admin/").url == SET_UP


def test_a_password_alone_gives_no_session_at_either_login_form(clerk, client):
    totp.TOTP.activate(clerk, SECRET)
    client.post("/admin/login/", {"username": EMAIL, "password": logins.PASSWORD})
    assert "_auth_user_id" not in client.session
    assert "_auth_user_id" not in with_password().client.session


def test_a_code_works_once_and_five_wrong_ones_shut_out_the_right_one(clerk, clock):
    with_both(clerk)
    page = with_password().press("Anmeld", code=code_for(SECRET))
    for _ in range(4):
        page.press("Anmeld", code="abcdef")
    clock.shift(60)
    assert "Zu viele" in page.press("Anmeld", code=code_for(SECRET)).text
    assert "_auth_user_id" not in page.client.session


def test_a_new_secret_key_asks_for_a_reset(clerk, settings):
    totp.TOTP.activate(clerk, SECRET)
    settings.SECRET_KEY = "another"
    assert "zurücksetzen" in with_password().press("Anmeld", code=code_for(SECRET)).text


def test_a_reset_ends_the_sessions_and_the_password_and_tells_the_owner(clerk):
    page = with_both(clerk)
    call_command("reset_second_factor", "Clerk@Staff.example")
    assert page.open("/admin/").path == "/konto/anmelden/"
    assert not User.objects.get(email=EMAIL).has_usable_password()
    assert "/konto/passwort/vergessen/" in world.last_mail(EMAIL).text
    for email, cause in ((EMAIL, "has no second factor"), ("who@example.org", "no login")):
        with pytest.raises(CommandError, match=cause):
            call_command("reset_second_factor", email)


def test_an_administrator_resets_a_colleagues(clerk):
    totp.TOTP.activate(clerk, SECRET)
    boss = desk.clerk()
    desk.confirm(boss, f"/admin/customers/user/{clerk.pk}/reset_second_factor/")
    assert not Authenticator.objects.filter(user=clerk).exists()
