import pytest
from django.utils import translation

from portal.tariffs.models import Tariff
from tests.imports import files


@pytest.fixture
def tariff(supplier):
    """All included: 146 € a year, and 30 ct/kWh or else 31 ct HT and 24 ct NT."""
    translation.activate("en")
    files.take(files.EXAMPLE_TARIFF.read_bytes())
    return Tariff.objects.get(slug="beispiel")
