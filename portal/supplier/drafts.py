"""Drafts of the legal texts, for the operator's lawyer to start from."""

from datetime import date
from pathlib import Path

from portal.supplier.models import LegalText

FOLDER = Path(__file__).parent / "draft_texts"


def adopt_missing(*, valid_from: date) -> list[LegalText]:
    """Enter the draft of each kind of text that has no version yet. Terms have no draft."""
    present = {LegalText.Kind.TERMS, *LegalText.objects.values_list("kind", flat=True)}
    return [_adopt(kind, valid_from) for kind in LegalText.Kind if kind not in present]


def _adopt(kind: LegalText.Kind, valid_from: date) -> LegalText:
    (name, body), (name_en, body_en) = _read(kind, "de"), _read(kind, "en")
    return LegalText.objects.create(
        kind=kind, name=name, name_en=name_en, body=body, body_en=body_en, valid_from=valid_from
    )


def _read(kind: LegalText.Kind, language: str) -> tuple[str, str]:
    """A draft's first line is its name."""
    name, _, body = (FOLDER / f"{kind}.{language}.txt").read_text(encoding="utf-8").partition("\n")
    return name, body.strip()
