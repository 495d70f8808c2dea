"""A renderer that swaps parts of WeasyPrint for faster ones while it writes a PDF."""

import zlib
from collections.abc import Iterator
from contextlib import contextmanager
from importlib import import_module
from typing import Any

import pydyf
from weasyprint import Document

from portal.documents.renderer import PdfRenderer
from portal.documents.speedups import borders, lines, styles
from portal.documents.speedups.shared_pages import Typesetter

StandIns = dict[tuple[str, str], Any]  # by module and name


class FastPdfRenderer(PdfRenderer):
    html_class = styles.Paper

    def __init__(self) -> None:
        super().__init__()
        kept_lines = lines.Lines()
        self._stand_ins: StandIns = {
            ("weasyprint.css", "StyleFor"): styles.Styles().of_document,
            ("weasyprint.layout.inline", "split_first_line"): kept_lines.split,
            ("weasyprint.text.line_break", "split_first_line"): kept_lines.split,  # for SVG
            ("weasyprint.draw.text", "draw_first_line"): lines.draw,
            ("weasyprint.draw", "draw_border"): borders.draw,
        }
        self._typesetter = Typesetter(self._lay_out)

    def _write(self, html: str, options: dict[str, Any]) -> bytes:
        def finish(document: Document, pdf: Any) -> None:
            if finisher := options.get("finisher"):
                finisher(document, pdf)
            _encode_once(pdf)

        with _replaced(self._stand_ins):
            return bytes(self._typesetter.set(html).write_pdf(**options | {"finisher": finish}))


@contextmanager
def _replaced(stand_ins: StandIns) -> Iterator[None]:
    """WeasyPrint has no hooks for these. `pdf.render` lets in one thread at a time."""
    originals = {(module, name): getattr(import_module(module), name) for module, name in stand_ins}

    def install(parts: StandIns) -> None:
        for (module, name), part in parts.items():
            setattr(import_module(module), name, part)

    install(stand_ins)
    try:
        yield
    finally:
        install(originals)


def _encode_once(pdf: Any) -> None:
    """Or each object is encoded twice: for the file's identifier, and for the file."""
    for place, each in enumerate(pdf.objects):
        if getattr(each, "compress", False):
            each.compress = False
            plain = each.data.partition(b"\nstream\n")[2].removesuffix(b"\nendstream")
            each.stream = [zlib.compress(plain)]
            each.extra["Filter"] = "/FlateDecode"
        elif isinstance(each, pydyf.Dictionary):
            pdf.objects[place] = _Encoded(each)


class _Encoded(pydyf.Object):
    data = b""

    def __init__(self, original: pydyf.Object) -> None:
        super().__init__()
        self.number, self.data = original.number, original.data
