"""It is Monday, 2 June 2025. Erika's contract was concluded on 2 December 2024."""

import pytest

from portal.demo import story
from portal.staff.frame.roles import Role
from tests.life.days import MONDAY
from tests.staff.desk import clerk
from tests.web.visitor import Visitor
from tests.world import supply_since


@pytest.fixture(autouse=True)
def _on_monday(supplier, clock):
    clock.move_to(story.at_nine(MONDAY))


@pytest.fixture
def supply():
    return supply_since()


@pytest.fixture
def erika(supply):
    return Visitor(supply.contract.customer.user)


@pytest.fixture
def service():
    return clerk(Role.SERVICE)


@pytest.fixture
def at_once(monkeypatch):
    """Work for the background is done before the page returns."""
    monkeypatch.setattr("portal.base.jobs.in_background", lambda job, *ids: job(*ids))
