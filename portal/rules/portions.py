"""Many items, a few at a time. `itertools.batched` needs Python 3.12."""

from collections.abc import Iterable, Iterator
from itertools import islice
from typing import TypeVar

T = TypeVar("T")


def portions(items: Iterable[T], size: int) -> Iterator[list[T]]:
    """In order. Only the last may be shorter, and none is empty."""
    if size < 1:
        raise ValueError(size)
    rest = iter(items)
    while portion := list(islice(rest, size)):
        yield portion
