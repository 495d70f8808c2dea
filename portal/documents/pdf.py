"""Turns a template into a tagged PDF/A-3."""

import atexit
import os
import threading
from collections.abc import Mapping
from functools import cache
from pkgutil import resolve_name
from typing import Any

from django.template.loader import render_to_string
from django.utils import translation

from portal.documents import speedups

PLAIN_RENDERER = "portal.documents.renderer:PdfRenderer"
FAST_RENDERER = "portal.documents.speedups.renderer:FastPdfRenderer"

# Pango's font map is not safe to share between threads, and is too slow to build for each.
_lock = threading.Lock()


def render(
    template: str, content: Mapping[str, Any], *, language: str, zugferd: str | None = None
) -> bytes:
    """`zugferd` is the XML of an invoice to embed."""
    html = html_of(template, content, language=language)
    with _lock:
        return bytes(_renderer(os.getpid()).write(html, zugferd=zugferd))


def html_of(template: str, content: Mapping[str, Any], *, language: str) -> str:
    with translation.override(language):
        return render_to_string(template, {**content, "language": language})


@cache
def _renderer(_process_id: int) -> Any:
    """One for each process, since fonts do not survive a fork."""
    # WeasyPrint can remove its temporary fonts only while the interpreter is still whole.
    atexit.register(_renderer.cache_clear)
    # Imported late, so that commands without PDFs start fast and work without Pango.
    return resolve_name(FAST_RENDERER if speedups.are_enabled() else PLAIN_RENDERER)()
