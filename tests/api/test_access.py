import re
from datetime import timedelta

import pytest
from django.db import connection
from django.test.utils import CaptureQueriesContext
from lxml import html

from portal.api.models import HomeScope, HomeToken, Scope, SystemToken
from portal.api.v1 import api
from portal.customers.models import Erasure, User
from portal.demo import people
from tests import world
from tests.api.caller import IBAN, Caller, home_secret, order, system_secret


def routes():
    for path, methods in api.get_openapi_schema()["paths"].items():
        for method, route in methods.items():
            yield method, path.replace("{id}", "999"), route["x-scope"]


@pytest.mark.long
def test_each_route_opens_for_its_own_scope_and_for_no_other(supplier, client):
    supply, statuses = world.supply_since(), {}
    for scope in (*Scope, *HomeScope):
        others = [each for each in type(scope).values if each != scope]
        make = system_secret if scope in Scope.values else lambda *s: home_secret(supply, *s)
        stranger = home_secret(supply) if scope in Scope.values else system_secret()
        secrets = ["sws_unknown", make(*others), stranger, make(scope.value)]
        for method, path, _ in (route for route in routes() if route[2] == scope):
            statuses[method, path] = [
                client.generic(
                    method, path, headers={"Authorization": f"Bearer {secret}"}
                ).status_code
                for secret in secrets
            ]
    assert len(statuses) == len(list(routes())) > 20
    for route, (*refused, own) in statuses.items():
        assert refused == [401, 403, 403] and own in (200, 404, 422), route


def test_a_login_is_no_token(supplier, client):
    client.force_login(User.objects.create_user("a@staff.example", is_superuser=True))
    response = client.get("/api/v1/contracts")
    assert (response.status_code, response["WWW-Authenticate"]) == (401, "Bearer")


def test_a_token_notes_its_last_use_to_the_minute(system, clock):
    assert SystemToken.objects.get().last_used_at is None
    noted = []
    for seconds in (0, 30, 3600):
        clock.move_to(world.NOW + timedelta(seconds=seconds), tick=False)
        system.get("tariffs")
        noted.append((SystemToken.objects.get().last_used_at - world.NOW).total_seconds())
    assert noted == [0, 0, 3600]


@pytest.mark.long
def test_a_home_token_ends_with_its_logins_access(supplier):
    supply = world.supply_since()
    home, customer = Caller(home_secret(supply)), supply.contract.customer
    home.get("home/prices", days=1)
    User.objects.update(is_active=False)
    home.get("home/prices", status=401)
    User.objects.update(is_active=True)
    customer.user = User.objects.create_user("heir@example.org")
    customer.save()
    home.get("home/prices", status=401)
    assert HomeToken.objects.count() == 1


@pytest.mark.long
def test_lists_are_paged_in_a_fixed_number_of_queries_and_hide_what_they_must(town, system):
    erika, sina, _ = town
    world.read(erika, world.TODAY, ET=15_700)
    world.bill_on(world.TODAY + timedelta(days=60), erika)
    own = [f"supplies/{erika.pk}/readings", f"supplies/{sina.pk}/quarter-hours"]
    for path in ["tariffs", "orders", "contracts", "supplies", "bills", "market-messages", *own]:
        whole = system.get(path)["items"]
        with CaptureQueriesContext(connection) as for_all:
            assert system.get(path)["next_cursor"] is None
        most, pages = len(for_all), []
        while not pages or pages[-1]["next_cursor"]:
            cursor = {"cursor": pages[-1]["next_cursor"]} if pages else {}
            with CaptureQueriesContext(connection) as for_one:
                pages.append(system.get(path, limit=1, **cursor))
            assert len(for_one) == most, path
        assert len(whole) > 1 and [page["items"][0] for page in pages] == whole, path
        assert not re.search(r"DE\d{20}", str(whole)), path
        assert system.get(path, cursor="x", status=422)["faults"][0]["field"] == "cursor"

    iban, contract = people.iban(1), f"contracts/{erika.contract_id}"
    assert system.get(contract)["mandate"]["iban"] == f"{iban[:4]} •••• {iban[-4:]}"
    bill_id = erika.contract.invoices.first().pk
    Erasure.objects.create(customer=erika.contract.customer, locked_date=world.TODAY)
    for path in ("orders", "contracts", "market-messages"):
        assert "Erika" not in str(system.get(path))
    for path in (contract, own[0], f"bills/{bill_id}", f"bills/{bill_id}/pdf"):
        system.get(path, status=404)


def test_every_failure_is_json_that_names_its_cause(system, settings):
    assert system.get("nothing", status=404)["code"] == "not_found"
    assert system.post("orders", "{", status=400)["code"] == "unreadable"
    assert system.get("orders", limit=201, status=422)["faults"][0]["field"] == "limit"
    keyless = system.client.post("/api/v1/market-batches").json()
    assert [fault["field"] for fault in keyless["faults"]] == ["Idempotency-Key"]
    typo = order(payment={"iban": IBAN[:-1] + "1"})
    assert IBAN[:-1] not in str(system.post("orders", typo, status=422))
    settings.DATA_UPLOAD_MAX_MEMORY_SIZE = 100
    assert system.post("orders", order(), status=413)["code"] == "too_large"


def test_messages_are_german_unless_english_is_asked_for(system):
    query = {"postcode": "99999", "kwh": 2500}
    problem = system.get("quotes", **query, status=422)
    assert problem["message"] == "We do not supply the postcode 99999."
    german = system.client.get("/api/v1/quotes", query, headers={"Accept-Language": ""})
    assert "Postleitzahl 99999" in german.json()["message"]
    assert "no-store" in german["Cache-Control"]


@pytest.mark.long
def test_the_docs_load_only_our_own_files_and_hold_no_inline_script(db, client):
    page = html.fromstring(client.get("/api/v1/").content)
    assert not page.xpath("//style | //script[not(@src)] | //*[@style]")
    urls = page.xpath("//@src | //@href")
    assert len(urls) == 5
    for url in urls:
        assert re.match("/[a-z]", url) and client.head(url).status_code == 200
