"""WeasyPrint with our fonts and stylesheet loaded once. Use it through `pdf.render`."""

import gc
import zlib
from base64 import b64encode
from collections.abc import Iterator
from contextlib import contextmanager
from importlib import import_module
from pathlib import Path, PurePosixPath
from typing import Any
from urllib.parse import unquote

import font_source_sans_pro
import pydyf
from django.core.files.storage import default_storage
from django.utils import timezone
from weasyprint import CSS, Attachment, Document
from weasyprint.text.fonts import FontConfiguration
from weasyprint.urls import URLFetcher, URLFetcherResponse

from portal.documents.speedups import borders, lines, styles
from portal.documents.speedups.shared_pages import Typesetter
from portal.formats.einvoice import xmp

STYLESHEET = Path(__file__).parent / "templates" / "documents" / "print.css"
PDF_A: dict[str, Any] = {"pdf_variant": "pdf/a-3b", "pdf_tags": True}
StandIns = dict[tuple[str, str], Any]  # by module and name


class OwnAssets(URLFetcher):
    """Reads `font:NAME`, `logo:logos/FILE` and `data:`. Never the network or another file."""

    def __init__(self) -> None:
        super().__init__(allowed_protocols={"data"})

    def fetch(self, url: str, headers: dict[str, str] | None = None) -> URLFetcherResponse:
        scheme, _, name = unquote(url).partition(":")
        if scheme == "font":
            font = Path(font_source_sans_pro.font_files_ttf[name])
            return URLFetcherResponse(url, font.read_bytes())
        if scheme == "logo" and PurePosixPath(name).parent == PurePosixPath("logos"):
            return URLFetcherResponse(url, default_storage.open(name))
        return super().fetch(url, headers)


class Press:
    def __init__(self) -> None:
        self._assets = OwnAssets()
        self._fonts = FontConfiguration()
        self._stylesheet = CSS(
            string=STYLESHEET.read_text(encoding="utf-8"),
            font_config=self._fonts,
            url_fetcher=self._assets,
        )
        kept_lines = lines.Lines()
        self._stand_ins: StandIns = {
            ("weasyprint.css", "StyleFor"): styles.Styles().of_document,
            ("weasyprint.layout.inline", "split_first_line"): kept_lines.split,
            ("weasyprint.text.line_break", "split_first_line"): kept_lines.split,  # for SVG
            ("weasyprint.draw.text", "draw_first_line"): lines.draw,
            ("weasyprint.draw", "draw_border"): borders.draw,
        }
        self._typesetter = Typesetter(self._lay_out)

    def write(self, html: str, *, zugferd: str | None = None) -> bytes:
        chosen = options(zugferd)

        def finish(document: Document, pdf: Any) -> None:
            if finisher := chosen.get("finisher"):
                finisher(document, pdf)
            _encode_once(pdf)

        with _collector_paused(), _replaced(self._stand_ins):
            return bytes(self._typesetter.set(html).write_pdf(**chosen | {"finisher": finish}))

    def _lay_out(self, html: str) -> Document:
        return styles.Paper(string=html, url_fetcher=self._assets).render(
            stylesheets=[self._stylesheet], font_config=self._fonts, **PDF_A
        )


def options(zugferd: str | None) -> dict[str, Any]:
    if not zugferd:
        return PDF_A
    attachment = Attachment(
        url=f"data:text/xml;base64,{b64encode(zugferd.encode()).decode()}",
        url_fetcher=OwnAssets(),
        name=xmp.FILENAME,
        description="ZUGFeRD",
        relationship=xmp.RELATIONSHIP,
        created=timezone.now(),
        modified=timezone.now(),
    )
    return PDF_A | {"attachments": [attachment], "finisher": _announce_invoice}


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


@contextmanager
def _collector_paused() -> Iterator[None]:
    """A layout is alive until its PDF is written, so one look at the end finds all its garbage."""
    gc.disable()
    try:
        yield
    finally:
        gc.collect(0)
        gc.enable()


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


def _announce_invoice(_document: Any, pdf: Any) -> None:
    # WeasyPrint's own `xmp_metadata` would add a second rdf:RDF, and XMP allows only one.
    metadata = pdf.objects[int(pdf.catalog["Metadata"].split()[0])]
    end = b"</rdf:RDF>"
    metadata.stream = [part.replace(end, xmp.descriptions() + end) for part in metadata.stream]
    # It also lists each attachment twice among the associated files.
    del pdf.catalog["AF"][1:]
