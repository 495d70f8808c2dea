"""A legal text as a PDF, so that it can be saved before ordering (§312i BGB)."""

from typing import Any

from django.utils import translation

from portal.documents import issuing
from portal.supplier import texts
from portal.supplier.models import LegalText

TEMPLATE = "documents/text.html"


def text_content(text: LegalText) -> dict[str, Any]:
    """In the active language."""
    return {"title": text.title, "valid_from": text.valid_from, "wording": texts.filled_in(text)}


def text_pdf(text: LegalText, *, language: str) -> bytes:
    with translation.override(language):
        return issuing.render_unfiled(TEMPLATE, text_content(text))
