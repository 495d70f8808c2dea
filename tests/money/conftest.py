import pytest

from portal.billing.checks import invoices_have_documents
from tests import world
from tests.money import books


@pytest.fixture
def sound_books(supplier):
    """Whatever the test did, `verify` finds nothing. Its bare invoices have no documents."""
    yield
    assert world.faults(invoices_have_documents) == []


@pytest.fixture
def erika(sound_books):
    return books.customer()
