"""The characters that every SEPA bank must accept."""

import re

from anyascii import anyascii

from portal.formats.text import spelled_out

LEGAL = r"A-Za-z0-9/\-?:().,'+ "


def legal(text: str, length: int) -> str:
    """In Latin letters, and never empty."""
    latin = anyascii(spelled_out(text).replace("&", "+"))
    return " ".join(re.sub(f"[^{LEGAL}]", " ", latin).split())[:length].rstrip() or "NOTPROVIDED"


def is_reference(text: str) -> bool:
    """A mandate's reference must reach the bank exactly as it was agreed."""
    return bool(re.fullmatch(f"[{LEGAL}]{{1,35}}", text))
