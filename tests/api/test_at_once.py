"""Run this on PostgreSQL too."""

from functools import partial

import pytest
from django.db import transaction

from portal.contracts.models import Order
from portal.metering.models import Reading
from tests import world
from tests.api.caller import Caller, home_secret, order, system_secret
from tests.threads import at_once


@pytest.mark.long
def test_the_same_write_sent_three_times_at_once_is_done_once(committed_db, request, tasks_dropped):
    with transaction.atomic():  # its rows come in any order
        request.getfixturevalue("supplier")
    supply = world.supply_since()
    for secret, path, body, model in (
        (system_secret(), "orders", order(), Order),
        (home_secret(supply), "home/readings", {"values": {"ET": "15700"}}, Reading),
    ):
        before = model.objects.count()
        calls = [partial(Caller(secret).post, path, body, key="k") for _ in range(3)]
        assert len({answer["id"] for answer in at_once(*calls)}) == 1
        assert model.objects.count() == before + 1
