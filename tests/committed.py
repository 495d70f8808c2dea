"""For tests whose data other threads must see. Import the fixture where it is needed."""

import pytest

from portal.base import triggers


@pytest.fixture
def committed_db(transactional_db, django_db_serialized_rollback):
    """Really commits, and starts from the reference data that the migrations load."""
    triggers.install()
    yield
    # The flush that follows deletes write-once rows too.
    triggers.drop()
