"""Compiles the German catalog for Django, so that nobody needs gettext."""

import os
from pathlib import Path

import polib

from portal.environment import ASSETS

SOURCE = ASSETS / "locale" / "de" / "LC_MESSAGES" / "django.po"
COMPILED = SOURCE.with_suffix(".mo")


def sources() -> list[Path]:
    """Return the catalog of a checkout. A wheel holds only the compiled one."""
    return [SOURCE] if SOURCE.exists() else []


def compile_all() -> None:
    for source in sources():
        as_of = source.stat().st_mtime_ns
        draft = COMPILED.with_name(f"{os.getpid()}.mo")
        polib.pofile(str(source)).save_as_mofile(str(draft))
        os.utime(draft, ns=(as_of, as_of))  # so that an edit made meanwhile still counts as newer
        draft.replace(COMPILED)


def compile_if_stale() -> None:
    compiled_at = COMPILED.stat().st_mtime_ns if COMPILED.exists() else 0
    if any(source.stat().st_mtime_ns > compiled_at for source in sources()):
        compile_all()
