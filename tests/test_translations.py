import re

import polib
import pytest

from portal.base import catalogs
from tools import translations


def placeholders(text):
    return set(re.findall(r"\{\w+\}|%\(\w+\)[sd]", text))


@pytest.mark.long
def test_the_catalog_translates_exactly_the_strings_of_the_code():
    """`make translations` mends this. A fuzzy entry counts as untranslated."""
    assert set(translations.translated()) == set(translations.needed())


def test_a_translation_keeps_its_placeholders():
    for entry in polib.pofile(str(catalogs.SOURCE)):
        german = entry.msgstr or entry.msgstr_plural[1]
        assert placeholders(german) == placeholders(entry.msgid_plural or entry.msgid), entry.msgid


def test_no_string_stands_twice_in_the_catalog():
    keys = [translations.key_of(entry) for entry in polib.pofile(str(catalogs.SOURCE))]
    assert len(keys) == len(set(keys))
