"""The accent colour, and its contrast as WCAG 2.2 defines it."""

import re

from django.core.exceptions import ValidationError
from django.utils.translation import gettext as _

DEFAULT_ACCENT = "#0b5c8a"
LEAST_CONTRAST = 4.5


def contrast_with_white(colour: str) -> float:
    channels = [value / 255 for value in bytes.fromhex(colour.removeprefix("#"))]
    red, green, blue = (
        c / 12.92 if c <= 0.04045 else ((c + 0.055) / 1.055) ** 2.4 for c in channels
    )
    return 1.05 / (0.2126 * red + 0.7152 * green + 0.0722 * blue + 0.05)


def validate_accent(colour: str) -> None:
    if not re.fullmatch(r"#[0-9a-fA-F]{6}", colour):
        raise ValidationError(_("Write the colour as # and six digits, such as #0b5c8a."))
    if contrast_with_white(colour) < LEAST_CONTRAST:
        raise ValidationError(
            _("White text is hard to read on this colour (under 4.5 to 1). Choose a darker one.")
        )
