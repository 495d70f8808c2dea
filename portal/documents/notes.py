"""What we have to tell someone, before it becomes a mail or a letter."""

from collections.abc import Sequence
from dataclasses import dataclass, replace
from typing import Any

from django_stubs_ext import StrOrPromise

from portal.base import snapshots
from portal.base.text import say
from portal.rules.messages import Message

Words = Message | StrOrPromise


@dataclass(frozen=True)
class Link:
    label: Words
    url: str


@dataclass(frozen=True, kw_only=True)
class Note:
    """It is put into the addressee's language when it is written, so hold no finished text."""

    subject: Words
    paragraphs: Sequence[Words]
    facts: Sequence[tuple[Words, object]] = ()  # a small table below the paragraphs
    link: Link | None = None
    closing: Sequence[Words] = ()  # paragraphs below the table and the link
    is_secret: bool = False  # its link opens an account: staff must not see it

    def in_words(self) -> dict[str, Any]:
        """Every part as text in the active language."""
        facts = [(label, say(value)) for label, value in self.facts]
        return dict(snapshots.take(replace(self, facts=facts)))
