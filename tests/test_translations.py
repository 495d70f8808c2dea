import re
from collections import defaultdict

import polib
import pytest

from portal.base import catalogs
from tools import translations

each_catalog = pytest.mark.parametrize(
    "catalog", catalogs.sources(), ids=lambda path: str(path.parent.relative_to(catalogs.PACKAGE))
)


def placeholders(text):
    return set(re.findall(r"\{\w+\}|%\(\w+\)[sd]", text))


@each_catalog
def test_a_catalog_translates_exactly_the_strings_of_its_folder(catalog):
    """`make translations` mends this. A fuzzy entry counts as untranslated."""
    assert set(translations.translated_in(catalog)) == set(translations.needed_by(catalog))


@each_catalog
def test_a_translation_keeps_its_placeholders(catalog):
    for entry in polib.pofile(str(catalog)):
        german = entry.msgstr or entry.msgstr_plural[1]
        assert placeholders(german) == placeholders(entry.msgid_plural or entry.msgid), entry.msgid


def test_no_string_lies_outside_all_catalogs():
    assert not translations.needed_by(catalogs.PACKAGE / "de.po")


def test_a_string_has_the_same_translation_everywhere():
    found = defaultdict(set)
    for catalog in catalogs.sources():
        for key, entry in translations.translated_in(catalog).items():
            found[key].add(entry.msgstr or entry.msgstr_plural[1])
    assert {key: germans for key, germans in found.items() if len(germans) > 1} == {}
