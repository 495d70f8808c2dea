"""Keeps computed styles from one document to the next.

WeasyPrint shares a style between like elements of one document, and works out each of its
properties when first asked. Our documents are alike too, so the answers can stay.
"""

from collections.abc import Iterator
from contextlib import contextmanager
from functools import partial
from typing import Any
from xml.etree.ElementTree import Element

from weasyprint import css
from weasyprint.css import StyleFor

Kept = dict[tuple[int, str], Any]
MOST = 2000  # a bill has fewer than 200


@contextmanager
def kept_in(kept: Kept) -> Iterator[None]:
    """WeasyPrint has no hook for this. `pdf.render` lets in one thread at a time."""
    if len(kept) > MOST:
        kept.clear()
    css.StyleFor = partial(_KeepingStyles, kept)
    try:
        yield
    finally:
        css.StyleFor = StyleFor


class _KeepingStyles(StyleFor):
    def __init__(self, kept: Kept, *arguments: Any) -> None:
        self._kept = kept
        super().__init__(*arguments)

    def set_computed_styles(self, element: Any, *arguments: Any, **options: Any) -> None:
        super().set_computed_styles(element, *arguments, **options)
        if isinstance(element, Element) and not options.get("pseudo_type"):
            styles = self.get_computed_styles()
            new = styles[element, None]
            # A kept style keeps its parent alive, so that no other object can get that id.
            key = id(new.parent_style), repr(new.cascaded)
            styles[element, None] = self._kept.setdefault(key, new)
