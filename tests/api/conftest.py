from datetime import date

import pytest

from portal.contracts.models import Supply
from portal.demo import people, story
from portal.journeys.ordering import deciding
from tests import world
from tests.api.caller import Caller, system_secret
from tests.modules.smart import deliver, smart_supply


@pytest.fixture
def system(supplier):
    return Caller(system_secret())


@pytest.fixture
def town(supplier):
    """Erika has a bill, Sina has quarter hours, Otto's start waits, and one order is open."""
    erika = world.supply_since()
    world.billed_year(erika)
    deliver(smart_supply(date(2026, 10, 1)), date(2026, 10, 24), date(2026, 10, 26))
    deciding.confirm(story.order(people.OTTO, world.TODAY), by=None, now=world.NOW)
    story.order(people.NEWCOMER, world.TODAY)
    return list(Supply.objects.in_full())
