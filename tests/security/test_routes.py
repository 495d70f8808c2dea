"""Every route, as everyone who might knock."""

import uuid
from collections import defaultdict
from functools import cache, partial

import pytest
from django.contrib.auth.models import AnonymousUser, Group
from django.http import HttpResponse
from django.template.backends.django import Template
from django.urls import path
from lxml import html

from portal.customers.models import User
from tests.api.caller import home_secret, system_secret
from tests.security import rights, town
from tests.security.routes import Audience, Route, all_routes, operations, stop_here

METHODS = ("GET", "POST")
STRANGER, NEIGHBOUR = "stranger", "neighbour"
NO_SUCH_ROW = 999_999
INLINE = "//style | //script[not(@src)] | //*[@style] | //@*[starts-with(name(), 'on')]"
FILLERS = {"key": str(uuid.UUID(int=0)), "pk": NO_SUCH_ROW, "position": 0, "slug": "kunde"}


class Walk:
    def __init__(self):
        self.owner, neighbour, self.candidates = town.build()
        self.people = {STRANGER: AnonymousUser(), NEIGHBOUR: neighbour}
        for number, role in enumerate(rights.ALL_STAFF):
            self.people[role] = User.objects.create(email=f"{number}@staff.example", is_staff=True)
            self.people[role].groups.set(Group.objects.filter(name=role))
        self.boss = User.objects.create_superuser("boss@staff.example")
        self.last_row = cache(lambda model: model._default_manager.last())
        self.operations, self.tokens = operations(), (system_secret(), self.home_token())

    def home_token(self):
        return home_secret(self.owner.customers.first().contracts.first().supplies.first())

    def anyone(self, route):
        arguments = {name: FILLERS.get(name, "x") for name in route.parameters}
        for who, method in self.knocks():
            response = route.call(method, arguments, self.people[who])
            is_admin_login = route.namespace == "admin" and who == NEIGHBOUR
            if response.status_code in (401, 403) and not is_admin_login:
                yield who, method, response.status_code

    def owner_only(self, route):
        arguments = self.owners_own(route)
        if arguments is None:
            yield "owner", "finds nothing here: add the object to the town"
            return
        for who, method in self.knocks():
            response = route.call(method, arguments, self.people[who])
            if who == STRANGER:
                is_right = response.get("Location", "").startswith("/konto/anmelden/")
                is_right |= response.status_code == 405
            else:
                is_right = not arguments or response.status_code in (404, 405)
            if not is_right:
                yield who, method, response.status_code

    def owners_own(self, route):
        """Only where the owner gets in does another's 404 prove anything."""
        for arguments in route.each_choice(self.candidates):
            statuses = (route.call(method, arguments, self.owner).status_code for method in METHODS)
            if not arguments or any(status not in (404, 405) for status in statuses):
                return arguments
        return None

    def staff_only(self, route):
        real, absent = self.admin_arguments(route)
        for who, method in self.knocks():
            admitted = rights.admitted(route, method)
            if admitted is None:
                yield "is not classified"
                return
            if who in (STRANGER, NEIGHBOUR):
                response = route.call(method, real, self.people[who])
                is_right = response.get("Location", "").startswith("/admin/login/")
                is_right |= route.name == "logout" and response.status_code == 302
            elif who in admitted:
                # Rights are checked before the row is sought. A page may add or delete less.
                response = route.call(method, absent, self.people[who])
                is_right = response.status_code != 403 or route.name.endswith(("_add", "_delete"))
            else:
                response = route.call(method, real, self.people[who])
                is_right = response.status_code in (403, 405)
            if not is_right:
                yield who, method, response.status_code

    def admin_arguments(self, route):
        model = getattr(rights.subject_of(route), "model", None)
        row = model and self.last_row(model)
        return [
            {name: {"pk": pk, "object_id": str(pk)}.get(name, "1") for name in route.parameters}
            for pk in (row.pk if row else NO_SUCH_ROW, NO_SUCH_ROW)
        ]

    def token_only(self, route):
        """tests/api tries each scope on each route."""
        arguments, operation = dict.fromkeys(route.parameters, "1"), self.operations[route.name]
        for who, method in self.knocks():
            status = route.call(method, arguments, self.people[who]).status_code
            if status != 401 and (status != 405 or method == operation["method"]):
                yield who, method, status
        call = partial(route.call, operation["method"], arguments, AnonymousUser())
        statuses = [call(Authorization=f"Bearer {token}").status_code for token in self.tokens]
        if statuses.count(403) != 1:
            yield "is not for exactly one of a system's and a customer's token"

    def knocks(self):
        return [(who, method) for who in self.people for method in METHODS]


@pytest.fixture
def walk(supplier, settings, monkeypatch):
    monkeypatch.setattr("weasyprint.HTML.__init__", stop_here)
    settings.ACCOUNT_RATE_LIMITS = False
    return Walk()


@pytest.mark.long
def test_each_route_opens_for_its_audience_and_for_nobody_else(walk, monkeypatch):
    monkeypatch.setattr(Template, "render", lambda *args, **options: "")
    monkeypatch.setattr("django.contrib.admin.ModelAdmin.get_changelist_instance", stop_here)
    monkeypatch.setattr("portal.security.second_factor._was_shown", lambda request: True)
    checks = {
        Audience.ANYONE: walk.anyone,
        Audience.OWNER: walk.owner_only,
        Audience.STAFF: walk.staff_only,
        Audience.TOKEN: walk.token_only,
        None: lambda route: ["is not classified: use `public` or `login_required`"],
    }
    faults, audiences = defaultdict(list), set()
    for route in all_routes():
        audiences.add(route.audience)
        for fault in checks[route.audience](route):
            faults[str(route)].append(fault)
    assert dict(faults) == {}
    assert audiences == set(Audience)
    assert set(rights.PINNED) <= {route.name for route in all_routes()}


def test_a_view_that_says_nothing_of_itself_has_no_audience():
    assert Route("", (path("neu/", lambda request: HttpResponse()),)).audience is None


@pytest.mark.long
def test_each_staff_page_opens_on_a_real_row_with_no_inline_script_or_style(walk):
    opened = 0
    for route in all_routes():
        if route.audience == Audience.STAFF and rights.subject_of(route):
            real, absent = walk.admin_arguments(route)
            if (real != absent or not real) and not str(route).endswith(("/add/", "/delete/")):
                response = route.call("GET", real, walk.boss)
                if response.status_code == 200 and "html" in response["Content-Type"]:
                    content = getattr(response, "rendered_content", None) or response.content
                    assert not html.fromstring(content).xpath(INLINE), route.name
                    opened += 1
    assert opened > 120
