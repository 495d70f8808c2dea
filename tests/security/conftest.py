import pytest

from tests.world import supply_since


@pytest.fixture
def supply(supplier):
    return supply_since()
