import pytest
from django.db import OperationalError

from portal.supplier.batch import for_each
from portal.tariffs.models import Tariff
from tests.world import TODAY, work


def remind(tariff):
    if tariff.name == "kaputt":
        raise ValueError


def test_a_failure_stays_on_the_worklist_until_that_same_function_succeeds(supplier):
    rows = Tariff.objects.filter(pk=Tariff.objects.first().pk)
    rows.update(name="kaputt")
    for_each(rows, remind, today=TODAY)
    for_each(rows, lambda tariff: None, today=TODAY)
    assert len(work("failed")) == 1
    rows.update(name="heil")
    for_each(rows, remind, today=TODAY)
    assert work("failed") == []


def test_an_outage_fails_the_step_and_is_not_blamed_on_the_row(supplier):
    def deadlock(tariff):
        raise OperationalError

    with pytest.raises(OperationalError):
        for_each(Tariff.objects.all(), deadlock, today=TODAY)
    assert work("failed") == []
