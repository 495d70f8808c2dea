"""It is Monday, 2 June 2025. Erika's contract was concluded on 2 December 2024."""

import pytest

from portal.demo import story
from portal.staff.frame.roles import Role
from tests.life.days import MONDAY
from tests.staff.desk import clerk


@pytest.fixture(autouse=True)
def _on_monday(supplier, clock):
    clock.move_to(story.at_nine(MONDAY))


@pytest.fixture
def service():
    return clerk(Role.SERVICE)
