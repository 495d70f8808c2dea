"""Works out few styles, and keeps them from one document to the next.

WeasyPrint shares a style between like elements of one document, and works out each of its
properties when first asked. Our documents are alike too, so the answers can stay.
"""

from collections import defaultdict
from copy import copy
from functools import cache
from typing import Any
from xml.etree.ElementTree import Element

from weasyprint import CSS, HTML
from weasyprint.css import StyleFor

Kept = dict[tuple[object, ...], Any]
MOST = 2000  # a bill has fewer than 200


class Paper(HTML):
    """HTML that has no footnotes, and list markers only on `li`."""

    def _ua_stylesheets(self, forms: bool = False) -> list[CSS]:
        return [_without_universal_pseudo_elements(each) for each in super()._ua_stylesheets(forms)]


@cache
def _without_universal_pseudo_elements(whole: CSS) -> CSS:
    """Each would give every element another style, though it is never shown."""
    sheet = copy(whole)
    matcher = sheet.matcher = copy(whole.matcher)
    by_kind = defaultdict(list)
    for selector in matcher.other_selectors:
        _test, _specificity, _order, pseudo_element, _declarations = selector
        by_kind[pseudo_element].append(selector)
    by_tag = matcher.lower_local_name_selectors
    matcher.lower_local_name_selectors = by_tag | {"li": by_tag.get("li", []) + by_kind["marker"]}
    matcher.other_selectors = by_kind[None]
    return sheet


class Styles:
    def __init__(self) -> None:
        self._kept: Kept = {}

    def of_document(self, *arguments: Any) -> StyleFor:
        """Stands in for `StyleFor`."""
        if len(self._kept) > MOST:
            self._kept.clear()
        return _KeepingStyles(self._kept, *arguments)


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
