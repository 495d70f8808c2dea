from datetime import timedelta

import pytest
from django.core.files.uploadedfile import SimpleUploadedFile
from django.core.management import call_command
from django.test import Client
from django.urls import reverse
from lxml import html

from portal.customers.models import Customer, User
from portal.journeys import imports
from portal.journeys.imports import background
from portal.journeys.models import Upload, UploadRun
from portal.staff.frame.cells import page_of, url_of
from portal.staff.frame.roles import Role
from portal.tariffs.models import Tariff
from tests.imports.files import ERIKA, SECOND, table, take
from tests.staff.desk import clerk, confirm, submit, words

LONG = b"\r\n" * background.LONG_FROM_BYTES


def desk(role=Role.BILLING):
    client = clerk(role)
    client.cookies["django_language"] = "en"
    return client


def upload(client, data):
    return submit(client, url_of(Upload, "choose"), {"file": SimpleUploadedFile("a.csv", data)})


def after_the_work(client):
    run = UploadRun.objects.last()
    background.work_on(run.pk)
    return client.get(page_of(run.upload))


def test_each_kind_of_file_is_open_to_a_role(tariff):
    for role in (Role.SERVICE, Role.BILLING, Role.TARIFFS):
        clerk(role)
    for importer in imports.IMPORTERS.values():
        assert any(user.has_perm(importer.permission) for user in User.objects.all())
    assert "Your role may not" in words(upload(desk(Role.SERVICE), table(ERIKA)))


def test_a_downloaded_template_is_previewed_and_imported(tariff):
    client = desk()
    page = html.fromstring(client.get(url_of(Upload, "choose")).content)
    [address] = page.xpath("//a[contains(@href, 'customers.xlsx')]/@href")
    preview = upload(client, client.get(address).content)
    assert "Instalments paid, in € 85.00" in words(preview) and not Customer.objects.exists()
    confirm(client, preview)
    assert Customer.objects.get().name == "Erika Mustermann"


@pytest.mark.long
def test_a_long_file_shows_its_progress_then_its_preview_and_is_imported(tariff, monkeypatch):
    client, shown = desk(), []
    page = upload(client, table(ERIKA, SECOND) + LONG)
    assert "being read" in words(page) and page.has_header("Refresh")
    row, take_over = Upload.objects.get(), imports.customers.takeover.take_over_all

    def watched(*args, **options):
        shown.append(words(client.get(page_of(row))))
        return take_over(*args, **options)

    monkeypatch.setattr(imports.customers.takeover, "take_over_all", watched)
    page = after_the_work(client)
    assert "0 of 2 worked through" in shown[0]
    assert "Contracts 2" in words(page) and not page.has_header("Refresh")
    assert not Customer.objects.exists()
    confirm(client, client.get(url_of(row, "start", row.pk)))
    assert "The file is imported" in words(after_the_work(client))
    assert Customer.objects.get().contracts.count() == 2 and Upload.objects.get().content is None


def test_a_long_file_with_problems_cannot_be_imported(tariff):
    client = desk()
    upload(client, table(ERIKA | {"Tarif": "<b>Fremd"}) + LONG)
    text = words(after_the_work(client))
    assert "2 Tarif “<b>Fremd” is not on file" in text and "Import now" not in text


def test_work_that_was_lost_can_be_started_again(tariff, clock):
    client = desk()
    upload(client, table(ERIKA) + LONG)
    row = Upload.objects.get()
    clock.shift(timedelta(minutes=11))
    assert "has stopped" in words(client.get(page_of(row)))
    submit(client, url_of(row, "check", row.pk))
    assert "New customers 1" in words(after_the_work(client))


def test_a_tariff_is_downloaded_as_the_file_that_the_import_takes(tariff):
    page = html.fromstring(desk(Role.READER).get(page_of(Tariff.objects.first())).content)
    [address] = page.xpath("//a[contains(., 'Export as a file')]/@href")
    assert list(take(desk(Role.READER).get(address).getvalue())) == ["Known already"]


@pytest.mark.django_db
def test_the_first_administrator_gets_into_the_admin_without_a_mail(monkeypatch):
    monkeypatch.setenv("DJANGO_SUPERUSER_PASSWORD", "ein-langes-passwort")
    call_command("createsuperuser", "--noinput", email="Chef@werk.example", verbosity=0)
    typed = {"login": "chef@werk.example", "password": "ein-langes-passwort"}
    assert Client().post(reverse("account_login"), typed).url == reverse("admin:index")
