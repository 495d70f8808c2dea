"""What a check has found."""

import re
from dataclasses import dataclass
from datetime import date


@dataclass(frozen=True)
class Fault:
    kind: str  # the same words wherever it occurs, so that faults can be grouped and shrunk
    detail: str = ""
    life: int | None = None
    day: date | None = None


def without_figures(words):
    return re.sub(r"\S*\d\S*", "…", words)
