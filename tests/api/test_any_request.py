"""Schemathesis, in this process. For a long run, set API_EXAMPLES to 40 or more."""

import os
from itertools import count

import pytest
import schemathesis
from django.core import signals
from django.core.cache import cache
from django.core.handlers.wsgi import WSGIHandler
from django.db import close_old_connections
from hypothesis import HealthCheck, Phase, given, settings
from hypothesis import strategies as st
from schemathesis import GenerationMode, checks

from portal.contracts.models import Contract, MarketMessage, Order, Supply
from portal.ledger.models import Invoice
from tests.api.caller import home_secret, system_secret

pytestmark = pytest.mark.long

EXAMPLES = int(os.environ.get("API_EXAMPLES", "2"))
IS_LONG = EXAMPLES > 2
# Slow to generate or to render, and each has a test of its own.
ONLY_IN_A_LONG_RUN = ("POST /api/v1/order-previews", "GET /api/v1/bills/{id}/pdf")
MODES = [GenerationMode.POSITIVE, *([GenerationMode.NEGATIVE] if IS_LONG else [])]
ROWS = {
    "orders": Order,
    "contracts": Contract,
    "supplies": Supply,
    "bills": Invoice,
    "market-messages": MarketMessage,
}


@pytest.fixture
def schema(town):
    """As Django's test client does, it keeps the test's connection open between requests."""
    around = (signals.request_started, signals.request_finished)
    for signal in around:
        signal.disconnect(close_old_connections)
    yield schemathesis.openapi.from_wsgi("/api/v1/openapi.json", WSGIHandler())
    for signal in around:
        signal.connect(close_old_connections)


def fuzz(operation, secret):
    model, serial = ROWS.get(operation.path.split("/")[3]), count()
    ids = list(model.objects.values_list("pk", flat=True)) if "{id}" in operation.path else []

    @given(st.one_of(operation.as_strategy(generation_mode=mode) for mode in MODES))
    @settings(
        max_examples=EXAMPLES,
        derandomize=True,
        deadline=None,
        phases=[Phase.generate],
        suppress_health_check=list(HealthCheck),
    )
    def ask(case):
        turn, headers = next(serial), {"Authorization": f"Bearer {secret}"}
        if turn % 5 < 4:  # or hardly any request would get past the first checks
            headers["Idempotency-Key"] = f"{operation.path}{turn}"
            if ids:
                case.path_parameters["id"] = ids[-1 - turn % len(ids)]
        cache.clear()  # of the throttles
        wanted = [
            checks.not_a_server_error,
            checks.status_code_conformance,
            checks.content_type_conformance,
            checks.response_schema_conformance,
        ]
        case.call_and_validate(headers=headers, checks=wanted)

    ask()


def test_any_request_gets_an_answer_that_the_schema_describes(schema, town):
    system, home = system_secret(), home_secret(town[1])
    operations = [result.ok() for result in schema.get_all_operations()]
    assert len(operations) > 20
    for operation in operations:
        if IS_LONG or operation.label not in ONLY_IN_A_LONG_RUN:
            fuzz(operation, home if "/home/" in operation.path else system)
