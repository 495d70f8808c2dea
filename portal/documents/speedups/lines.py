"""Keeps lines of type from one document to the next, since most of a paper's words recur.

WeasyPrint breaks and shapes each line as ever. Only the result is used again, and only for the
same text in the same style and width.
"""

from collections import OrderedDict
from collections.abc import Hashable
from copy import copy
from typing import Any

from weasyprint.draw.text import draw_first_line
from weasyprint.svg.text import Style as SvgStyle
from weasyprint.text.fonts import get_pango_font_key
from weasyprint.text.line_break import split_first_line

KEPT = 800  # about two bills: the lines that all have stay, and a customer's own soon go
SVG_STYLE = ("font_family", "font_style", "font_weight", "font_size", "direction")


class Lines:
    def __init__(self) -> None:
        self._kept: OrderedDict[Hashable, tuple[Any, ...]] = OrderedDict()

    def split(self, text: str, style: Any, context: Any, *room: Any, **options: Any) -> Any:
        """Stands in for `split_first_line`."""
        # A line keeps its style alive, so that no other object can get that id.
        looks = repr([*map(style.get, SVG_STYLE)]) if isinstance(style, SvgStyle) else id(style)
        key = text, looks, room, *options.items()
        if key not in self._kept:
            layout, *measures = split_first_line(text, style, context, *room, **options)
            self._kept[key] = TextLine(layout, style), *measures
            if len(self._kept) > KEPT:
                self._kept.popitem(last=False)
        self._kept.move_to_end(key)
        return self._kept[key]


def draw(stream: Any, box: Any, overflow: str, ellipsis: str, matrix: Any) -> Any:
    """Stands in for `draw_first_line`, and like it returns the emojis that are left to draw."""
    line = box.pango_layout
    if not isinstance(line, TextLine):
        return draw_first_line(stream, box, overflow, ellipsis, matrix)
    if overflow != "ellipsis" and ellipsis == "none":
        if line.proof is None:
            proof = Proof()
            line.shape(_Recorder(proof, stream), box, overflow, ellipsis, matrix)
            line.proof = proof
        if line.proof.fits(stream):
            line.proof.print_on(stream, matrix)
            return []
    return line.shape(stream, box, overflow, ellipsis, matrix)


class TextLine:
    """Stands in for a Pango layout, and wakes that only to shape it."""

    def __init__(self, layout: Any, style: Any) -> None:
        self._layout, self._style = layout, style
        self.proof: Proof | None = None

    def __getattr__(self, name: str) -> Any:
        return getattr(self._layout, name)

    def reactivate(self, style: Any) -> None:
        pass

    def deactivate(self) -> None:
        pass

    def shape(self, stream: Any, box: Any, *how: Any) -> Any:
        box = copy(box)
        box.pango_layout = copy(self._layout)
        box.pango_layout.reactivate(self._style)
        return draw_first_line(stream, box, *how)


class Proof:
    """What one line writes on a page, and the glyphs that it needs of each font."""

    def __init__(self) -> None:
        self.steps: list[tuple[str, tuple[Any, ...]]] = []
        self.glyphs: dict[int, tuple[dict[int, int], dict[int, str]]] = {}
        self.is_plain = True  # with nothing that each document numbers for itself

    def fits(self, stream: Any) -> bool:
        """A document's first line in a font is shaped anew, which loads that font."""
        return self.is_plain and self.glyphs.keys() <= stream._fonts.keys()

    def print_on(self, stream: Any, matrix: Any) -> None:
        for key, (widths, letters) in self.glyphs.items():
            font = stream._fonts[key]
            for glyph in widths.keys() - font.widths.keys():
                font.widths[glyph], font.to_unicode[glyph] = widths[glyph], letters[glyph]
        for name, arguments in self.steps:
            getattr(stream, name)(*(matrix.values if name == "set_text_matrix" else arguments))


class _Recorder:
    """Stands in for a page's stream while a proof is taken."""

    def __init__(self, proof: Proof, stream: Any) -> None:
        self._proof, self._stream = proof, stream
        self.ink_rect, self.logical_rect = stream.ink_rect, stream.logical_rect

    def __getattr__(self, name: str) -> Any:
        return lambda *arguments: self._proof.steps.append((name, arguments))

    def add_font(self, pango_font: Any) -> tuple[Any, float]:
        shared, size = self._stream.add_font(pango_font)
        key, *_description = get_pango_font_key(pango_font)
        font = copy(shared)
        if font.svg or font.png or font.colr:  # emojis
            self._proof.is_plain = font.svg = font.png = font.colr = False
        font.widths, font.to_unicode = self._proof.glyphs.setdefault(key, ({}, {}))
        font.get_unused_glyph_id = self._missing_glyph
        return font, size

    def _missing_glyph(self, _codepoint: int) -> int:
        self._proof.is_plain = False
        return 0
