import pytest

from portal.staff.frame.roles import Role
from tests import world
from tests.service.ways import logged_in
from tests.staff.desk import clerk


@pytest.fixture
def customer(supply):
    return supply.contract.customer


@pytest.fixture
def bill(supply):
    """For 2,900 kWh in 2025. No instalment was paid, so all of it is open."""
    return world.billed_year(supply)


@pytest.fixture
def erika(customer):
    return logged_in(customer.user)


@pytest.fixture
def desk(supplier):
    return clerk(Role.SERVICE, language="en")
