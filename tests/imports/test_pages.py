import pytest
from lxml import html

from portal import imports
from portal.customers.models import Customer, User
from portal.journeys.models import Upload
from portal.staff.frame.cells import page_of, url_of
from portal.staff.frame.roles import Role
from portal.staff.imports.uploads import Import
from portal.tariffs.models import Tariff
from tests.imports.files import ERIKA, SECOND, table, take
from tests.staff.desk import after_the_work, clerk, confirm, submit, upload, words

LONG = b"\r\n" * Import.long_from


def desk(role=Role.BILLING):
    return clerk(role, language="en")


def test_each_kind_of_file_is_open_to_a_role(tariff):
    for role in (Role.SERVICE, Role.BILLING, Role.TARIFFS):
        clerk(role)
    for importer in imports.IMPORTERS.values():
        assert any(user.has_perm(importer.permission) for user in User.objects.all())
    assert "Your role may not" in words(upload(desk(Role.SERVICE), table(ERIKA)))


@pytest.mark.long
def test_a_downloaded_template_is_previewed_and_imported(tariff):
    client = desk()
    page = html.fromstring(client.get(url_of(Upload, "choose")).content)
    [address] = page.xpath("//a[contains(@href, 'customers.xlsx')]/@href")
    preview = upload(client, client.get(address).content)
    assert "Instalments paid, in € 85.00" in words(preview) and not Customer.objects.exists()
    confirm(client, preview)
    assert Customer.objects.get().name == "Erika Mustermann"


@pytest.mark.long
def test_a_long_file_is_previewed_and_imported_in_the_background(tariff):
    client = desk()
    page = upload(client, table(ERIKA, SECOND) + LONG)
    assert "Preview: getting ready" in words(page) and page.has_header("Refresh")
    page = after_the_work(client)
    assert "Contracts 2" in words(page) and not page.has_header("Refresh")
    assert confirm(client, page).has_header("Refresh") and not Customer.objects.exists()
    assert "The file is imported" in words(after_the_work(client))
    assert Customer.objects.get().contracts.count() == 2 and Upload.objects.get().content is None


@pytest.mark.long
def test_a_long_file_with_problems_cannot_be_imported_but_checked_again(tariff):
    client = desk()
    upload(client, table(ERIKA | {"Tarif": "<b>Fremd"}) + LONG)
    page = after_the_work(client)
    assert "2 Tarif “<b>Fremd” is not on file" in words(page) and b'name="seal"' not in page.content
    Tariff.objects.filter(name=ERIKA["Tarif"]).update(name="<b>Fremd")
    submit(client, page)
    assert "New customers 1" in words(after_the_work(client))


def test_a_tariff_is_downloaded_as_the_file_that_the_import_takes(tariff):
    page = html.fromstring(desk(Role.READER).get(page_of(Tariff.objects.first())).content)
    [address] = page.xpath("//a[contains(., 'Export as a file')]/@href")
    assert list(take(desk(Role.READER).get(address).getvalue())) == ["Known already"]
