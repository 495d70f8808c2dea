"""PDFs as responses."""

from datetime import date
from io import BytesIO

from django.http import FileResponse, Http404
from django.utils.translation import get_language

from portal.documents.text_pdf import text_pdf
from portal.rules.messages import Refusal
from portal.supplier.models import LegalText
from portal.tariffs.models import PriceSheet
from portal.tariffs.sheet_pdf import sheet_pdf


def pdf_response(content: bytes, filename: str) -> FileResponse:
    return FileResponse(BytesIO(content), filename=filename, content_type="application/pdf")


def paper(name: str, *, sheet: PriceSheet, day: date, **texts: LegalText | None) -> FileResponse:
    """The price sheet, or the one of `texts` that the address names."""
    if name == "preisblatt":
        try:
            content = sheet_pdf(sheet, day=day, language=get_language())
        except Refusal:
            raise Http404 from None
    elif text := texts.get(name):
        content = text_pdf(text, language=get_language())
    else:
        raise Http404
    return pdf_response(content, f"{name}.pdf")
