import pytest
from django.contrib.auth.models import Group, Permission
from django.core.management import call_command
from django.test import Client
from django.urls import reverse

from portal.contracts.models import Order
from portal.customers.models import User
from portal.demo import people, story
from portal.documents import printing
from portal.documents.models import Document
from portal.staff.frame import actions, grants
from portal.staff.frame.cells import url_of
from tests import world
from tests.staff.desk import staff_pages, submit, words


@pytest.fixture
def busy(supplier):
    supply = world.supply_since()
    world.billed_year(supply)
    story.order(people.NEWCOMER, world.TODAY)
    printing.queue(Document.objects.first())


def test_a_member_of_staff_without_a_role_sees_no_data(busy, client):
    client.force_login(User.objects.create_user("new@staff.example", is_staff=True))
    assert "Mustermann" not in words(client.get(reverse("admin:index")))


def test_a_customer_does_not_get_in(busy, client):
    client.force_login(User.objects.get(email=people.ERIKA.email))
    assert client.get(url_of(Order, "changelist"), follow=True).status_code == 403


def test_passwords_are_changed_on_the_portals_own_page(boss):
    assert boss.get(reverse("admin:password_change")).url == reverse("account_change_password")


def test_migrating_takes_back_a_permission_that_a_role_should_not_have(db):
    readers = Group.objects.get(name="Nur lesen")
    readers.permissions.add(Permission.objects.get(codename="change_tariff"))
    grants.keep_in_step()
    assert {
        code.partition("_")[0] for code in readers.permissions.values_list("codename", flat=True)
    } == {"view"}


def test_a_superuser_adds_a_colleague_who_has_no_password_yet(boss):
    role = Group.objects.get(name="Tarife")
    submit(boss, url_of(User, "add"), {"email": "Neu@Staff.example", "groups": [role.pk]})
    user = User.objects.get(email="neu@staff.example")
    assert user.is_staff and user.has_perm("tariffs.change_tariff")
    assert not user.has_usable_password()


@pytest.mark.long
def test_each_list_form_and_list_action_opens_on_an_empty_installation(boss):
    request = boss.get(reverse("admin:index")).wsgi_request
    urls = [url_of(page.model, "changelist") for page in staff_pages()]
    urls += [
        url_of(page.model, "add") for page in staff_pages() if page.has_add_permission(request)
    ]
    urls += [url_of(action.model, action.slug) for action in actions.list_actions()]
    assert [url for url in urls if boss.get(url, follow=True).status_code != 200] == []


@pytest.mark.django_db
def test_the_first_administrator_gets_into_the_admin_without_a_mail(monkeypatch):
    monkeypatch.setenv("DJANGO_SUPERUSER_PASSWORD", "ein-langes-passwort")
    call_command("createsuperuser", "--noinput", email="Chef@werk.example", verbosity=0)
    typed = {"login": "chef@werk.example", "password": "ein-langes-passwort"}
    assert Client().post(reverse("account_login"), typed).url == reverse("admin:index")
