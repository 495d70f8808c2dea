"""Splits an EDIFACT interchange into segments."""

import re
from collections.abc import Iterator
from dataclasses import dataclass

from portal.rules.messages import Refusal

OPENING = re.compile(r"\s*(UNA[^\w\s]{2}|UN[BH]\+)")
USUAL_MARKS = ":+.? '"


@dataclass(frozen=True, slots=True)
class Segment:
    number: int
    tag: str
    elements: list[list[str]]

    def get(self, element: int, component: int = 0) -> str:
        """Elements count from 1, as in the standard. What is left out is ""."""
        try:
            return self.elements[element][component]
        except IndexError:
            return ""


def segments(text: str) -> Iterator[Segment]:
    text, marks = text.lstrip(), USUAL_MARKS
    if text.startswith("UNA"):
        text, marks = text[9:], text[3:9].ljust(6)
    component, element, _, release, _, terminator = list(marks)
    if len({component, element, release, terminator}) < 4:
        raise Refusal("The separators in the UNA segment are not distinct.")
    if terminator != "\n":
        text = text.replace("\n", "")  # Some senders wrap their lines, even within a value.
    # Released characters hide behind lone surrogates, which decoded text never holds.
    hidden = {chr(0xD800 + n): c for n, c in enumerate([release, component, element, terminator])}
    for stand_in, character in hidden.items():
        text = text.replace(release + character, stand_in)
    shown = str.maketrans(hidden)
    for number, written in enumerate(filter(None, map(str.strip, text.split(terminator))), 1):
        elements = [
            [part if part.isascii() else part.translate(shown) for part in each.split(component)]
            for each in written.split(element)
        ]
        yield Segment(number, elements[0][0], elements)
