"""Brings each `de.po` up to date with the code and templates in and below its folder.

    python -m tools.translations [FOLDER...]

A string belongs to the nearest catalog above its file. A new entry takes the translation that
another catalog already has; the rest are listed, to be filled in.
"""

import io
import sys
from collections.abc import Iterator
from pathlib import Path
from typing import Any

import polib
from babel.messages.extract import DEFAULT_KEYWORDS, extract
from django.utils.translation.template import templatize

from portal.base import catalogs

Key = tuple[str | None, str]

KEYWORDS: dict[str, Any] = {
    **DEFAULT_KEYWORDS,
    **dict.fromkeys(["gettext_lazy", "gettext_noop", "Message", "Refusal"]),
    "ngettext_lazy": (1, 2),
    "pgettext_lazy": ((1, "c"), 2),
}
TEMPLATES = {".html", ".txt", ".svg"}


def files_of(catalog: Path) -> Iterator[Path]:
    folder = catalog.parent
    claimed = [other.parent for other in folder.rglob("de.po") if other != catalog]
    for path in sorted(folder.rglob("*")):
        is_template = path.suffix in TEMPLATES and "templates" in path.parts
        if (path.suffix == ".py" or is_template) and not any(map(path.is_relative_to, claimed)):
            yield path


def strings_in(path: Path) -> Iterator[polib.POEntry]:
    code = path.read_text(encoding="utf-8")
    if path.suffix != ".py":
        # Django masks the markup but keeps its indentation, which is not Python's.
        code = "\n".join(line.strip() for line in templatize(code).splitlines())
    for _line, text, _comments, context in extract("python", io.BytesIO(code.encode()), KEYWORDS):
        if isinstance(text, str):
            yield polib.POEntry(msgctxt=context, msgid=text)
        else:
            singular, plural = text[:2]
            yield polib.POEntry(
                msgctxt=context, msgid=singular, msgid_plural=plural, msgstr_plural={0: "", 1: ""}
            )


def key_of(entry: polib.POEntry) -> Key:
    return entry.msgctxt, entry.msgid


def needed_by(catalog: Path) -> dict[Key, polib.POEntry]:
    return {key_of(entry): entry for path in files_of(catalog) for entry in strings_in(path)}


def translated_in(catalog: Path) -> dict[Key, polib.POEntry]:
    return {key_of(entry): entry for entry in polib.pofile(str(catalog)).translated_entries()}


def update(catalog: Path, known: dict[Key, polib.POEntry]) -> list[polib.POEntry]:
    """Rewrite one catalog, and return what it still lacks."""
    known = known | translated_in(catalog)
    result = polib.POFile(wrapwidth=100)
    result.metadata = catalogs.METADATA
    result.extend(known.get(key, entry) for key, entry in needed_by(catalog).items())
    result.save(str(catalog))
    return result.untranslated_entries()


def main(folders: list[str]) -> int:
    everything = catalogs.sources()
    known = {key: entry for source in everything for key, entry in translated_in(source).items()}
    missing = 0
    for catalog in [Path(folder).resolve() / "de.po" for folder in folders] or everything:
        catalog.touch()
        for entry in update(catalog, known):
            print(f"{catalog.relative_to(catalogs.PACKAGE)}: {entry.msgid}")
            missing += 1
    return 1 if missing else 0


if __name__ == "__main__":
    sys.exit(main(sys.argv[1:]))
