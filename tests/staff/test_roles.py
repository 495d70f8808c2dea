from datetime import date

import pytest
from django.contrib import admin
from django.contrib.auth.models import Group, Permission
from django.urls import reverse
from lxml import html

from portal.contracts.models import Order
from portal.customers.models import User
from portal.demo import logins, people, story
from portal.documents import printing
from portal.documents.models import Document
from portal.staff.frame import actions, grants, panels
from portal.staff.frame.cells import page_of, url_of
from portal.staff.frame.pages import StaffAdmin
from portal.staff.frame.roles import Role
from tests import world
from tests.staff.desk import clerk, submit, words

SERVICE, BILLING, TARIFFS = Role.SERVICE, Role.BILLING, Role.TARIFFS
MAY_ACT = {
    "confirm_order": {SERVICE},
    "decline_order": {SERVICE},
    "resend_link_order": {SERVICE},
    "enter_reading_supply": {SERVICE, BILLING},
    "accept_reading": {SERVICE, BILLING},
    "exchange_meter": {SERVICE, BILLING},
    "start_run": {BILLING},
    "release_supply": {BILLING},
    "correct_bill": {BILLING},
    "enter_year_charge": {TARIFFS},
    "copy_pricesheet": {TARIFFS},
}
MAY_EDIT = {
    "customer": {SERVICE},
    "order": {SERVICE},
    "meter": {SERVICE, BILLING},
    "tariff": {TARIFFS},
    "charge": {TARIFFS},
    "supplier": set(),
    "contract": set(),
    "bill": set(),
    "reading": set(),
    "mail": set(),
}


def pages():
    return [page for page in admin.site._registry.values() if isinstance(page, StaffAdmin)]


@pytest.fixture
def busy(supplier):
    supply = world.supply_since()
    world.read(supply, date(2025, 12, 31), ET=12_900)
    world.bill_on(date(2026, 1, 8), supply)
    story.order(people.NEWCOMER, world.TODAY)
    printing.queue(Document.objects.first())


@pytest.mark.parametrize("role", [*Role, None])
def test_each_page_opens_for_those_who_may_use_it_and_for_no_other(busy, role):
    client = clerk(role)
    assert client.get(reverse("admin:index")).status_code == 200
    for page in pages():
        status = 200 if role is None or role in page.viewers else 403
        urls = [url_of(page.model, view) for view in ("changelist", "export")]
        row = page.model._default_manager.last()
        if row:
            urls += [page_of(row), url_of(row, "history", row.pk)]
        for url in urls:
            response = client.get(url, follow=True)
            assert response.status_code == status, url
            if status == 200 and "html" in response["Content-Type"]:
                tree = html.fromstring(response.content)
                assert not tree.xpath("//style | //script[not(@src)] | //*[@style]"), url
        if role and page.opts.model_name in MAY_EDIT:
            answer = client.post(page_of(row), {})
            assert (answer.status_code != 403) == (role in MAY_EDIT[page.opts.model_name]), page
    for action in actions.ALL:
        row = action.model._default_manager.last()
        is_act = issubclass(action, actions.Act)
        if is_act and not row:
            continue
        url = url_of(action.model, action.slug, *([row.pk] if is_act else []))
        if role is None or role in MAY_ACT.get(action.codename(), action.roles):
            assert role != Role.READER
            assert client.get(url, follow=True).status_code == 200, url
        else:
            assert client.get(url).status_code == client.post(url).status_code == 403, url


def test_a_member_of_staff_without_a_role_sees_no_data(busy, client):
    client.force_login(User.objects.create_user("new@staff.example", is_staff=True))
    assert "Mustermann" not in words(client.get(reverse("admin:index")))
    urls = [reverse("admin:search") + "?q=Erika"]
    for page in pages():
        urls += [url_of(page.model, view) for view in ("changelist", "export")]
        urls += [url_of(page.model, "history", 1)]
        urls += [url_of(page.model, each.slug, 1) for each in panels.DOWNLOADS[page.model]]
    assert {client.get(url).status_code for url in urls} == {403}


def test_a_customer_does_not_get_in(busy, client):
    client.force_login(User.objects.get(email=people.ERIKA.email))
    assert client.get(url_of(Order, "changelist"), follow=True).status_code == 403


def test_a_password_posted_to_the_admins_own_login_gives_no_session(db, client):
    logins.create("clerk@staff.example", is_staff=True)
    form = {"username": "clerk@staff.example", "password": logins.PASSWORD}
    response = client.post(reverse("admin:login"), form)
    assert response.url.startswith(reverse("account_login"))
    assert "_auth_user_id" not in client.session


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


def test_each_list_form_and_job_opens_on_an_empty_installation(boss):
    request = boss.get(reverse("admin:index")).wsgi_request
    urls = [url_of(page.model, "changelist") for page in pages()]
    urls += [url_of(page.model, "add") for page in pages() if page.has_add_permission(request)]
    urls += [url_of(job.model, job.slug) for job in actions.jobs()]
    assert [url for url in urls if boss.get(url, follow=True).status_code != 200] == []
