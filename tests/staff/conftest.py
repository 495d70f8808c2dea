import pytest
from django.utils import translation

from portal.staff.frame.roles import Role
from tests.staff.desk import clerk


def _in_english(role):
    """So that tests of behaviour do not hang on the translations."""
    client = clerk(role, language="en")
    translation.activate("en")
    return client


@pytest.fixture
def service(supplier):
    return _in_english(Role.SERVICE)


@pytest.fixture
def billing(supplier):
    return _in_english(Role.BILLING)


@pytest.fixture
def pricing(supplier):
    return _in_english(Role.TARIFFS)


@pytest.fixture
def boss(db, clock):
    return _in_english(None)
