"""Turns a template into a tagged PDF/A-3."""

from collections.abc import Mapping
from typing import Any

import weasyprint
from django.template.loader import render_to_string
from django.utils import translation


def render(template: str, content: Mapping[str, Any], *, language: str) -> bytes:
    with translation.override(language):
        html = render_to_string(template, {**content, "language": language})
    return bytes(weasyprint.HTML(string=html).write_pdf(pdf_variant="pdf/a-3b", pdf_tags=True))
