"""Countries' names, from the ISO 3166 list and its translations."""

import gettext
from functools import cache

import pycountry
from anyascii import anyascii
from django.utils import translation


@cache
def _names(language: str) -> dict[str, str]:
    catalog = gettext.translation("iso3166-1", pycountry.LOCALES_DIR, [language], fallback=True)
    names = {
        country.alpha_2: catalog.gettext(getattr(country, "common_name", country.name))
        for country in pycountry.countries
    }
    # DIN 5007-1: Ö sorts as O.
    codes = sorted(names, key=lambda code: (code != "DE", anyascii(names[code]).casefold()))
    return {code: names[code] for code in codes}


def country_choices() -> list[tuple[str, str]]:
    return list(_names(translation.get_language() or "de").items())


def postal_name(code: str) -> str:
    """The last line of a foreign address, as DIN 5008 wants it: in German capitals."""
    return _names("de")[code].upper()
