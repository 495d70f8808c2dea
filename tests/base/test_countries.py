import pytest
from django.utils import translation

from portal.base.countries import country_choices


@pytest.mark.parametrize(
    ("language", "in_order"),
    [
        ("de", ["DE", "AF", "EG", "AL", "OM", "AT", "PK", "CY"]),  # Ägypten, Österreich
        ("en", ["DE", "AF", "AX", "AL", "CI", "HR", "ZW"]),  # Åland Islands, Côte d'Ivoire
    ],
)
def test_germany_comes_first_and_a_marked_letter_sorts_like_the_plain_one(language, in_order):
    with translation.override(language):
        assert [code for code, _ in country_choices() if code in in_order] == in_order
