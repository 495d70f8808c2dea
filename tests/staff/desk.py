"""Uses the admin as a browser does: it reads a page's form, changes some fields and sends it."""

from allauth.account.internal.flows.login import record_authentication
from allauth.mfa.models import Authenticator
from django.contrib import admin
from django.contrib.auth.models import Group
from django.core.files.uploadedfile import SimpleUploadedFile
from django.test import Client, RequestFactory
from lxml import html

from portal.customers.models import User
from portal.journeys.models import Errand, Upload
from portal.staff.frame import background_jobs
from portal.staff.frame.cells import url_of
from portal.staff.frame.pages import StaffAdmin
from portal.supplier.models import Supplier


def clerk(role=None, *, language=None):
    """Logged in with this role, or as a superuser."""
    email = f"{role.name.lower() if role else 'admin'}@staff.example"
    user, _ = User.objects.get_or_create(email=email, is_staff=True, is_superuser=role is None)
    user.groups.set(Group.objects.filter(name=role))
    client = Client()
    client.force_login(user)
    if language:
        client.cookies["django_language"] = language
    if not Supplier.objects.filter(is_demo=True).exists():
        show_second_factor(client, user)
    return client


def show_second_factor(client, user):
    factor, _ = Authenticator.objects.get_or_create(user=user, type="totp", data={})
    request = RequestFactory().get("/")
    request.session = client.session
    record_authentication(request, user, "mfa", id=factor.pk)
    request.session.save()


def words(response):
    [main] = html.fromstring(response.content.decode()).xpath("//main")
    return " ".join(" ".join(main.itertext()).split())


def submit(client, page, values=(), *, button=None):
    """`page` is an address or a response."""
    if isinstance(page, str):
        page = client.get(page, follow=True)
    assert page.status_code == 200
    [form] = html.fromstring(page.content.decode()).xpath("//main//form[@method='post']")
    data = {}
    for name, value in form.form_values():
        data.setdefault(name, []).append(value)
    if button:
        [data[button]] = form.xpath(f".//button[@name='{button}']/@value")
    address = f"{page.request['PATH_INFO']}?{page.request['QUERY_STRING']}"
    return client.post(address, data | dict(values), follow=True)


def preview(client, subject, slug, **values):
    args = [] if isinstance(subject, type) else [subject.pk]
    return submit(client, url_of(subject, slug, *args), values)


def confirm(client, page, **values):
    return submit(client, page, values, button="seal")


def do(client, subject, slug, **values):
    return confirm(client, preview(client, subject, slug, **values))


def upload(client, data):
    return submit(client, url_of(Upload, "choose"), {"file": SimpleUploadedFile("a.csv", data)})


def staff_pages():
    return [page for page in admin.site._registry.values() if isinstance(page, StaffAdmin)]


def after_the_work(client):
    """Stands in for the worker, and then for the page's refreshing itself."""
    job = Errand.objects.last()
    background_jobs.run(job.pk)
    return client.get(job.address, follow=True)


def rows(prefix, new, *, existing=0):
    """The fields of new inline rows."""
    data = {f"{prefix}-TOTAL_FORMS": existing + len(new)}
    for index, row in enumerate(new, existing):
        data |= {f"{prefix}-{index}-{name}": value for name, value in row.items()}
    return data


def errors(response):
    return html.fromstring(response.content.decode()).xpath(
        "//ul[contains(@class,'errorlist')]/li/text()"
    )
