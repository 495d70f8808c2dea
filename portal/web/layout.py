"""How a form's fields are arranged. `web/form.html` draws it."""

from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from typing import Any

from django_stubs_ext import StrOrPromise


@dataclass(frozen=True)
class Group:
    """Fields under a heading."""

    title: StrOrPromise
    items: Sequence["Item"]
    hint: StrOrPromise = ""


@dataclass(frozen=True)
class Branch:
    """A checkbox or radio field, and what is shown and counts only if it has one of the values."""

    control: str
    items: Sequence["Item"]
    when: Sequence[object] = (True,)


@dataclass(frozen=True)
class Snippet:
    """A template between the fields. It sees the form as `form`."""

    template: str


Item = str | Group | Branch | Snippet


def names(items: Sequence[Item]) -> Iterator[str]:
    for item in items:
        match item:
            case str():
                yield item
            case Group():
                yield from names(item.items)
            case Branch():
                yield from names([item.control, *item.items])


def open_names(items: Sequence[Item], values: dict[str, Any]) -> Iterator[str]:
    """The fields that someone who gave these values can see."""
    for item in items:
        match item:
            case str():
                yield item
            case Group():
                yield from open_names(item.items, values)
            case Branch():
                yield item.control
                if values.get(item.control) in item.when:
                    yield from open_names(item.items, values)
