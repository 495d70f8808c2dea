"""Drafts of the legal texts, for the operator's lawyer to start from."""

from datetime import date

from portal.supplier.models import LegalText


def adopt_missing(*, valid_from: date) -> list[LegalText]:
    """Enter the draft of each kind of text that has no version yet. Terms have no draft."""
    return [
        LegalText.objects.create(kind=kind, name=kind, body="…", valid_from=valid_from)
        for kind in LegalText.Kind
        if kind != LegalText.Kind.TERMS and not LegalText.objects.filter(kind=kind).exists()
    ]
