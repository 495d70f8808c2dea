import re

import pytest
from allauth.mfa.totp.internal import auth as totp

from portal.customers.models import Customer, User
from portal.demo import logins, people
from portal.documents.models import Mail
from tests.web.visitor import PASSWORD, Visitor, code_for, mailed_link

INFORMAL = re.compile(r"\b(du|dich|dir|dein\w*)\b", re.IGNORECASE)


@pytest.fixture
def logged_in(visitor, supply):
    """And has repeated the password, as allauth asks before a change that matters."""
    visitor.log_in(supply.contract.customer.email, logins.PASSWORD)
    return visitor.open("/konto/erneut-anmelden/").confirm_password()


def sign_up(visitor, email):
    return visitor.open("/konto/registrieren/").press("anlegen", email=email, password1=PASSWORD)


def test_an_address_is_one_account_however_it_is_capitalised(visitor, clock):
    sign_up(visitor, "Max@Example.org")
    assert Mail.objects.get().is_secret
    visitor.open(mailed_link()).press("bestätigen")
    clock.shift(600)  # allauth writes to an address only every few minutes
    sign_up(Visitor(), "max@example.org")
    assert Mail.objects.latest("pk").subject == "Sie haben bereits einen Zugang"
    assert User.objects.get().email == "max@example.org"
    assert "Noch kein Vertrag" in visitor.log_in("MAX@example.org").text


def test_a_wrong_password_is_refused_and_the_address_kept(visitor, supply):
    visitor.log_in(supply.contract.customer.email, "falsch")
    assert "Passwort stimmt nicht" in visitor.text
    assert visitor.value("login") == supply.contract.customer.email


def test_a_forgotten_password_is_replaced_by_a_mailed_link(visitor, supply):
    email = supply.contract.customer.email
    visitor.open("/konto/anmelden/").follow("vergessen").press("Link senden", email=email)
    link = mailed_link()
    assert "geändert" in visitor.open(link).press("speichern", password1=PASSWORD).text
    assert Mail.objects.latest("pk").subject == "Ihr Passwort wurde geändert"
    assert "schon benutzt" in visitor.open(link).text
    assert visitor.log_in(email).path == "/uebersicht/"


def test_a_mail_is_in_the_language_of_the_page_that_caused_it(visitor):
    visitor.open("/konto/passwort/vergessen/").press("English")
    visitor.press("Send the link", email="nobody@example.org")
    assert Mail.objects.get().subject == "There is no login for this address"


def test_a_password_is_changed_with_the_present_one(logged_in):
    logged_in.open("/konto/").follow("Passwort ändern")
    assert logged_in.press("ändern", oldpassword="falsch", password1=PASSWORD).problem(
        "oldpassword"
    )
    logged_in.press("ändern", oldpassword=logins.PASSWORD, password1=PASSWORD)
    assert User.objects.get().check_password(PASSWORD)


def test_bills_follow_a_confirmed_new_address_and_the_old_one_is_told(logged_in):
    old = Customer.objects.get().email
    logged_in.open("/konto/email/").press("Adresse ändern", email="Neu@example.org")
    assert Customer.objects.get().email == old
    logged_in.open(mailed_link()).press("bestätigen")
    assert Customer.objects.get().email == User.objects.get().email == "neu@example.org"
    assert "neu@example.org" in Mail.objects.filter(to=old).latest("pk").text


def test_a_new_address_needs_a_fresh_login(erika):
    erika.open("/konto/email/").press("Adresse ändern", email="neu@example.org")
    assert erika.path == "/konto/erneut-anmelden/"
    assert "neu@example.org" in erika.confirm_password().text


def test_a_second_factor_is_asked_for_once_it_is_turned_on(logged_in, clock):
    logged_in.open("/konto/zwei-faktor/").follow("Einschalten")
    secret = logged_in.page.get_element_by_id("authenticator_secret").text.strip()
    logged_in.press("Einschalten", code=code_for(secret))
    clock.shift(60)
    other = Visitor().log_in(User.objects.get().email, logins.PASSWORD)
    assert other.path == "/konto/zwei-faktor/anmelden/"
    assert other.press("Anmeld", code=code_for(secret)).path == "/uebersicht/"


def test_staff_land_in_the_admin(visitor):
    logins.create("chef@example.org", is_staff=True)
    assert visitor.log_in("chef@example.org", logins.PASSWORD).path == "/admin/"


def test_a_customers_own_language_holds_after_login(visitor, supply):
    Customer.objects.update(language="en")
    assert "Next payment" in visitor.log_in(supply.contract.customer.email, logins.PASSWORD).text


def test_no_page_says_du(logged_in):
    pages = ["abmelden", "email", "email/bestaetigen", "email/bestaetigen/x", "erneut-anmelden"]
    pages += ["passwort", "passwort/vergessen", "passwort/gesendet", "passwort/neu/1-x"]
    pages += ["passwort/geaendert", "zwei-faktor", "zwei-faktor/einschalten"]
    for page in pages:
        assert logged_in.open(f"/konto/{page}/").response.status_code == 200
        assert not INFORMAL.search(logged_in.text), page
    assert "Sie sind abgemeldet" in logged_in.press("Abmelden").text


def test_a_language_that_was_chosen_outlasts_logging_in(supply):
    page = Visitor().open("/konto/anmelden/").press("English")
    page.press("Log in", login=people.ERIKA.email, password=logins.PASSWORD)
    assert "Next payment" in page.text


def test_allauths_forms_say_what_to_do_too(db):
    page = Visitor().open("/konto/registrieren/").press("Zugang anlegen", password1="123456789012")
    assert page.problem("email") == "Bitte füllen Sie dieses Feld aus."
    assert "zu leicht zu erraten" in page.problem("password1")


def test_a_second_step_without_any_code_is_asked_again(db):
    user = logins.create("zwei@example.org")
    totp.TOTP.activate(user, totp.generate_totp_secret())
    page = Visitor().log_in(user.email, logins.PASSWORD).press("Anmelden", code=None)
    assert page.response.status_code == 200 and "_auth_user_id" not in page.client.session
