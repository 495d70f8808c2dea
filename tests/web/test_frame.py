from datetime import date

import pytest
from django.core.files.base import ContentFile
from django.core.mail import EmailMessage
from django.template.loader import render_to_string

from portal.documents.eml import EmlBackend
from portal.supplier import fuel_mix
from portal.supplier.models import FuelMix, Supplier
from tests.pictures import picture
from tests.web.visitor import Visitor

PUBLIC = {
    "/": "Wofür brauchen Sie Strom?",
    "/impressum/": "Impressum",
    "/datenschutz/": "Datenschutz",
    "/barrierefreiheit/": "Barrierefreiheit",
    "/stromkennzeichnung/": "Stromkennzeichnung",
    "/beschwerden/": "Schlichtungsstelle Energie",
    "/konto/anmelden/": "Anmelden",
}


@pytest.mark.parametrize(("url", "words"), PUBLIC.items())
def test_a_public_page_opens_even_on_an_empty_installation(db, url, words):
    assert words in Visitor().open(url).text


def test_the_fuel_mix_is_last_years(visitor):
    text = visitor.open("/stromkennzeichnung/").text
    assert "im Jahr 2025" in text
    assert "318 g/kWh" in text


@pytest.mark.parametrize("scope", FuelMix.Scope.values)
def test_a_half_entered_fuel_mix_is_not_published(visitor, scope):
    FuelMix.objects.filter(year=2025, scope=scope).delete()
    products = {None, FuelMix.objects.get(year=2024, scope="product").product_id}
    # The figures for 2025 are due by 1 July 2026. Until then those for 2024 stand.
    assert {mix.year for mix in fuel_mix.published(products, today=date(2026, 6, 30))} == {2024}


def test_the_fuel_mix_page_leaves_out_a_year_that_no_bill_could_show(visitor):
    FuelMix.objects.filter(year=2025, scope="germany").delete()
    assert "im Jahr 2025" not in visitor.open("/stromkennzeichnung/").text


def test_the_language_switch_stays_on_the_page(visitor):
    visitor.open("/beschwerden/").press("English")
    assert (visitor.path, visitor.page.get("lang")) == ("/beschwerden/", "en")
    assert "Talk to us first" in visitor.text


def test_the_suppliers_colour_and_logo_are_served(visitor, supplier):
    assert visitor.client.get("/logo/").status_code == 404
    logo = picture("PNG").read()
    supplier.colour = "#8a0b3c"
    supplier.logo.save("logo.png", ContentFile(logo))
    assert b"--accent: #8a0b3c" in visitor.client.get("/farbe.css").content
    assert visitor.open("/").page.xpath("//header//img/@src") == ["/logo/"]
    assert visitor.client.get("/logo/").getvalue() == logo


def test_errors_are_explained_in_german(visitor):
    assert "Seite nicht gefunden" in visitor.open("/nirgends/").text
    assert "zu lange geöffnet" in visitor.client.post("/sprache/").text
    too_many_fields = {f"field{number}": "" for number in range(1001)}
    assert "nicht geklappt" in visitor.client.get("/tarife/", too_many_fields).text


def test_too_many_attempts_are_explained(visitor, settings):
    settings.ACCOUNT_RATE_LIMITS = {"reset_password": "1/m/ip"}
    for _ in range(2):
        visitor.open("/konto/passwort/vergessen/").press("Link senden", email="a@example.org")
    assert (visitor.response.status_code, "Zu viele Versuche" in visitor.text) == (429, True)


def test_the_page_for_a_crash_needs_no_database():
    assert "Der Fehler liegt bei uns" in render_to_string("500.html")


@pytest.fixture
def mail_file(settings, tmp_path):
    settings.MAIL_DIR = tmp_path
    body = "<script>alert(1)</script> http://127.0.0.1:8000/bestellung/a:b-c/"
    mail = EmailMessage("<b>Müller & Söhne</b>", body, to=["lena@example.org"])
    mail.attach("rechnung.pdf", b"%PDF-1.7", "application/pdf")
    EmlBackend().send_messages([mail])
    return next(tmp_path.iterdir())


def test_the_demos_mailbox_shows_a_mail_as_text_with_its_links_and_files(visitor, mail_file):
    visitor.open("/").follow("E-Mails lesen").follow("<b>Müller & Söhne</b>")
    assert "<script>alert(1)</script>" in visitor.text
    assert "http://127.0.0.1:8000/bestellung/a:b-c/" in visitor.page.xpath("//a/@href")
    assert visitor.follow("rechnung.pdf").response.getvalue() == b"%PDF-1.7"
    for missing in ("none/", f"{mail_file.stem}/1/"):
        assert visitor.open(f"/demo/mail/{missing}").response.status_code == 404


@pytest.mark.parametrize("is_demo", [True, False])
def test_only_the_demo_outside_production_has_a_mailbox(visitor, mail_file, settings, is_demo):
    visitor.open("/")
    Supplier.objects.update(is_demo=is_demo)
    settings.PRODUCTION = is_demo
    for path in ("", f"{mail_file.stem}/", f"{mail_file.stem}/0/"):
        assert visitor.open(f"/demo/mail/{path}").response.status_code == 404
