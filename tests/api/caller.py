"""Calls the API as another program does."""

import uuid

from django.test import Client

from portal.api.models import HomeScope, HomeToken, Scope, SystemToken
from portal.api.schemas.applications import EXAMPLE
from portal.api.tokens import keeping
from portal.customers.models import User
from portal.demo import tariffs

IBAN = "DE89370400440532013000"


def system_secret(*scopes):
    boss, _ = User.objects.get_or_create(email="it@staff.example", is_staff=True)
    return keeping.issue(SystemToken(name="CRM", scopes=scopes or Scope.values, created_by=boss))


def home_secret(supply, *scopes):
    owner, scopes = supply.contract.customer.user, scopes or HomeScope.values
    return keeping.issue(HomeToken(name="Box", scopes=scopes, created_by=owner, supply=supply))


class Caller:
    def __init__(self, secret):
        headers = {"Authorization": f"Bearer {secret}", "Accept-Language": "en"}
        self.client = Client(enforce_csrf_checks=True, headers=headers)

    def get(self, path, *, status=200, **query):
        return _json(self.client.get(f"/api/v1/{path}", query), status)

    def post(self, path, body=None, *, key=None, status=200):
        headers = {"Idempotency-Key": key or str(uuid.uuid4())}
        answer = self.client.post(f"/api/v1/{path}", body, "application/json", headers=headers)
        return _json(answer, status)

    def faults(self, path, body):
        problem = self.post(path, body, status=422)
        return {fault["field"]: fault["message"] for fault in problem["faults"]}


def _json(response, status):
    assert response.status_code == status, response.content
    return response.json()


def order(tariff=tariffs.HOUSEHOLD, **changes):
    parts = EXAMPLE | {"payment": {"iban": IBAN, "grants_mandate": True}}
    return parts | {"tariff": tariff} | {name: parts[name] | new for name, new in changes.items()}
