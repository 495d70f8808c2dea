"""The register of events."""

from collections.abc import Callable
from dataclasses import dataclass

KINDS = {}


@dataclass(frozen=True)
class Kind:
    happen: Callable
    weight: float
    among: str
    then: dict
    choices: dict


def event(weight, *, among="life", then=None, **choices):
    """Enter an event, which is drawn by its weight `among` those of a life, a debt or a town.

    `choices` lists the values to draw from for each of the function's arguments. `then` names
    events that often follow, each with its chance, and its least and most days after this one.
    """

    def enter(happen):
        KINDS[happen.__name__] = Kind(happen, weight, among, then or {}, choices)
        return happen

    return enter
