"""Access codes. The database holds a seed and a digest, and neither helps without SECRET_KEY."""

import re

from django.utils.crypto import salted_hmac

ALPHABET = "ABCDEFGHJKMNPQRSTUVWXYZ23456789"  # none that look alike
GROUPS, GROUP_LENGTH = 3, 4  # 59 bits


def spell(seed: str) -> str:
    """As the letter prints it."""
    number = int(_keyed("code", seed), 16)
    letters = ""
    for _ in range(GROUPS * GROUP_LENGTH):
        number, index = divmod(number, len(ALPHABET))
        letters += ALPHABET[index]
    return "-".join(re.findall("." * GROUP_LENGTH, letters))


def digest(typed: str) -> str:
    """Case, spaces and dashes do not matter."""
    return _keyed("digest", re.sub(r"[^0-9A-Z]", "", typed.upper()))


def _keyed(purpose: str, value: str) -> str:
    return salted_hmac(f"portal.access-code.{purpose}", value, algorithm="sha256").hexdigest()
