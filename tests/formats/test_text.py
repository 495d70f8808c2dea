import unicodedata

import pytest

from portal.formats.text import spelled_out


@pytest.mark.parametrize("form", ["NFC", "NFD"])
def test_only_german_letters_are_spelled_out(form):
    text = unicodedata.normalize(form, "Größe ÄÖÜẞ äü & é €")
    assert spelled_out(text) == "Groesse AeOeUeSS aeue & é €"
