"""The pages that an address alone does not show: each is yielded while a visitor is on it."""

from datetime import date
from decimal import Decimal

from allauth.mfa.totp.internal import auth as totp
from django.core.mail import send_mail
from django.urls import reverse

from portal.contracts.models import Change, Supply
from portal.demo import logins, people
from portal.ledger import payments
from portal.rules.periods import DAY
from portal.tariffs import spot
from tests import world
from tests.life.days import NEW_HOME
from tests.modules import smart
from tests.web.visitor import CUSTOMER, DEBIT, PASSWORD, Visitor, mailed_link

DEVICE_SEARCH = "/tarife/?use=device&postcode=00100&kwh=4000&meter_kind=modern&arrangement=joint"
UTA = people.Person(serial=8, first_name="Uta", last_name="Umzug", pays_by_debit=False)


def logged_in(email):
    """Has also just confirmed the password, as some pages demand."""
    visitor = Visitor().log_in(email, logins.PASSWORD).open(reverse("account_reauthenticate"))
    return visitor.confirm_password()


def ordering():
    """With the branches open and the errors shown."""
    page = Visitor()
    yield page.open("/tarife/?use=heating&postcode=1")
    yield page.open(DEVICE_SEARCH)
    yield page.press("Muster Flex wählen").press("Weiter", partner1="on")
    yield page.press("Weiter", partner1=None, **CUSTOMER).press("Weiter")
    wallbox = {"device1_kind": "wallbox", "device1_kw": "11"}
    page.press("Weiter", meter_number="1ABC", device1_commissioned_date="2025-03-01", **wallbox)
    yield page.press("Weiter", occasion="switch")
    page.press("Weiter", old_supplier="Altstrom", cancelling="us")
    yield page.press("Weiter", way="debit")
    yield page.press("Weiter", **DEBIT)
    yield page.press("zahlungspflichtig bestellen")
    yield page.open(mailed_link())
    yield page.press("E-Mail-Adresse bestätigen", password=PASSWORD)
    yield page.open("/bestellung/bestaetigen/x/")


def strangers():
    page = Visitor()
    yield page.open("/nirgends/")
    yield page.open("/z/x/")
    yield page.open("/modulberater/").press("vergleichen", postcode="00100", device_kwh="4000")
    page.open("/widerrufen/")
    yield page.press("Widerruf bestätigen", name="Wer", reference="V1", email="wer@example.org")
    send_mail("Betreff", "https://example.org/", None, ["wer@example.org"])
    yield page.open("/demo/mail/").follow("Betreff")


def a_new_login():
    email, page = "neu@example.org", Visitor().open("/konto/registrieren/")
    page.press("Zugang anlegen", email=email, password1=PASSWORD)
    yield page.open(mailed_link())
    page.press("estätigen").open("/konto/passwort/vergessen/").press("Link senden", email=email)
    yield page.open(mailed_link())
    yield page.open("/konto/passwort/neu/1-x/")
    yield Visitor().log_in(email)


def a_second_factor():
    user = logins.create("zwei@example.org")
    page, secret = logged_in(user.email), totp.generate_totp_secret()
    totp.TOTP.activate(user, secret)
    yield page.open("/konto/zwei-faktor/ausschalten/")
    yield page.open("/konto/zwei-faktor/erneut-anmelden/")
    yield page.open("/konto/zwei-faktor/codes/neu/")
    yield page.press("Neue Codes erstellen")
    yield Visitor().log_in(user.email, logins.PASSWORD)


def a_smart_meter():
    """The heaviest pages, with a row for each quarter hour."""
    supply = Supply.objects.exclude(quarter_hours_date=None).get()
    spot.store((at, Decimal(90)) for at in smart.starts(world.TODAY, world.TODAY + DAY))
    page = Visitor(supply.contract.customer.user)
    yield page.open(reverse("day_prices", args=[supply.pk]))
    yield page.open(reverse("consumption", args=[supply.pk]) + "?ansicht=tag")


def a_customer_who_is_behind():
    """Then she pays too much, the supplier wants to hand her contract on, and she moves."""
    supply = world.supply_since(date(2026, 9, 1), UTA)
    page = logged_in(UTA.email)
    yield page.open("/uebersicht/").follow("noch offen")
    yield page.follow("Raten")
    yield page.open(reverse("instalment", args=[supply.pk]))
    payments.receive(supply.contract, Decimal(2000), day=world.TODAY)
    yield page.open("/zahlungen/").follow("IBAN angeben")
    yield page.open(reverse("reading_report", args=[supply.pk])).press("senden", ET="111000")
    yield page.open(reverse("home_keys", args=[supply.pk])).press("Schlüssel", name="Wallbox")
    supply.reading_requests.create(
        token="abc", for_date=supply.period_last_date, asked_date=world.TODAY
    )
    yield Visitor().open("/z/abc/")
    _announce_transfer(supply.contract.tariff_on(world.TODAY))
    yield page.open(reverse("contract", args=[supply.contract_id]))
    yield page.follow("widersprechen")
    yield page.press("Jetzt widersprechen").follow("Umzug melden")
    yield page.press("Weiter", move_out_date=world.TODAY, **NEW_HOME)
    yield page.press("Umzug jetzt melden")


def _announce_transfer(tariff):
    change = Change.objects.create(
        kind="transfer", tariff=tariff, new_supplier="Nachbarwerk", wished_date=date(2027, 3, 1)
    )
    world.announce(change, world.TODAY)


SCENES = (
    a_smart_meter,
    ordering,
    strangers,
    a_new_login,
    a_second_factor,
    a_customer_who_is_behind,
)
