"""Sections and downloads on an object's page. Any folder can add them to any model."""

from collections import defaultdict
from collections.abc import Callable, Iterable, Iterator
from dataclasses import dataclass
from typing import Any, TypeVar

from django.db.models import Model
from django.http import HttpRequest, HttpResponseBase
from django_stubs_ext import StrOrPromise

from portal.base.text import say
from portal.rules.messages import Refusal
from portal.staff.frame.actions import Action
from portal.staff.frame.blocks import Block, Notice

Panel = Callable[[HttpRequest, Any], Iterable[Block]]
Fetch = Callable[[HttpRequest, Any], HttpResponseBase]
P = TypeVar("P", bound=Panel)
F = TypeVar("F", bound=Fetch)

FIELDS = 100  # the position of the object's own fields


@dataclass(frozen=True)
class Download:
    slug: str
    title: StrOrPromise
    fetch: Fetch
    applies: Callable[[Any], object]
    like: type[Action] | None

    def is_open_to(self, request: HttpRequest) -> bool:
        return self.like is None or self.like.is_open_to(request)


PANELS: dict[type[Model], list[tuple[int, Panel]]] = defaultdict(list)
DOWNLOADS: dict[type[Model], list[Download]] = defaultdict(list)


def panel(model: type[Model], position: int) -> Callable[[P], P]:
    """Positions below `FIELDS` stand above the object's own fields."""

    def register(draw: P) -> P:
        PANELS[model].append((position, draw))
        PANELS[model].sort(key=lambda entry: entry[0])
        return draw

    return register


def download(
    model: type[Model],
    slug: str,
    title: StrOrPromise,
    applies: Callable[[Any], object] = bool,
    *,
    like: type[Action] | None = None,
) -> Callable[[F], F]:
    """Open to whoever may see the object, or only to those who may do the action it is `like`."""

    def register(fetch: F) -> F:
        DOWNLOADS[model].append(Download(slug, title, fetch, applies, like))
        return fetch

    return register


def blocks_of(request: HttpRequest, row: Model, *, above: bool) -> Iterator[Block]:
    for position, draw in PANELS[type(row)]:
        if (position < FIELDS) == above:
            try:
                yield from draw(request, row)
            except Refusal as refusal:
                yield Notice(say(refusal.message), "warning")
