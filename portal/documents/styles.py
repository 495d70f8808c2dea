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

Kept = dict[tuple[object, ...], Any]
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

    def set_computed_styles(
        self, element: Any, *arguments: Any, pseudo_type: str | None = None, **options: Any
    ) -> None:
        super().set_computed_styles(element, *arguments, pseudo_type=pseudo_type, **options)
        styles = self.get_computed_styles()
        new = styles[element, pseudo_type]
        # A kept style keeps its parent alive, so that no other object can get that id.
        key = id(new.parent_style), pseudo_type, isinstance(element, Element), repr(new.cascaded)
        styles[element, pseudo_type] = self._kept.setdefault(key, new)
