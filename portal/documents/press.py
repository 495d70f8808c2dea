"""WeasyPrint with our fonts and stylesheet loaded once. Use it through `pdf.render`."""

from pathlib import Path, PurePosixPath
from urllib.parse import unquote

import font_source_sans_pro
from django.core.files.storage import default_storage
from weasyprint import CSS, HTML
from weasyprint.text.fonts import FontConfiguration
from weasyprint.urls import URLFetcher, URLFetcherResponse

STYLESHEET = Path(__file__).parent / "templates" / "documents" / "print.css"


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

    def write(self, html: str) -> bytes:
        return bytes(
            HTML(string=html, url_fetcher=self._assets).write_pdf(
                stylesheets=[self._stylesheet],
                font_config=self._fonts,
                pdf_variant="pdf/a-3b",
                pdf_tags=True,
            )
        )
