import pytest

from tests.web.visitor import Visitor
from tests.world import supply_since


@pytest.fixture
def visitor(supplier):
    return Visitor()


@pytest.fixture
def supply(supplier):
    """Erika's, which opened at 10,000 on 31 December 2024."""
    return supply_since()


@pytest.fixture
def erika(supply):
    return Visitor(supply.contract.customer.user)
