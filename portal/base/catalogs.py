"""Compiles every `de.po` in the tree into the one catalog that Django reads, without gettext."""

import os
from pathlib import Path

import polib

# Not from `portal.environment`: the build hook runs this file where `portal` cannot be imported.
PACKAGE = Path(__file__).resolve().parent.parent
COMPILED = PACKAGE / "locale" / "de" / "LC_MESSAGES" / "django.mo"
METADATA = {
    "Language": "de",
    "Content-Type": "text/plain; charset=UTF-8",
    "Plural-Forms": "nplurals=2; plural=(n != 1);",
}


def sources() -> list[Path]:
    return sorted(PACKAGE.rglob("de.po"))


def compile_all() -> None:
    as_of = _last_change()
    entries = {
        (entry.msgctxt, entry.msgid): entry
        for source in sources()
        for entry in polib.pofile(str(source)).translated_entries()
    }
    catalog = polib.POFile()
    catalog.metadata = METADATA
    catalog.extend(entries.values())
    COMPILED.parent.mkdir(parents=True, exist_ok=True)
    draft = COMPILED.with_name(f"{os.getpid()}.mo")
    catalog.save_as_mofile(str(draft))
    os.utime(draft, ns=(as_of, as_of))  # so that an edit made meanwhile still counts as newer
    draft.replace(COMPILED)


def compile_if_stale() -> None:
    """For checkouts. A wheel holds the compiled catalog and no sources."""
    if _last_change() > (COMPILED.stat().st_mtime_ns if COMPILED.exists() else 0):
        compile_all()


def _last_change() -> int:
    return max((source.stat().st_mtime_ns for source in sources()), default=0)
