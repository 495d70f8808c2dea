"""A preview that does the real thing, shows what the customer would read, and rolls it back."""

from collections.abc import Callable, Iterable

from django.db.models import Max
from django.utils.translation import gettext as _

from portal.documents.models import Document
from portal.staff.frame.actions import rehearsal
from portal.staff.frame.blocks import Block, Table


def with_letters(act: Callable[[], Iterable[Block]]) -> list[Block]:
    with rehearsal():
        newest = Document.objects.aggregate(newest=Max("pk", default=0))["newest"]
        blocks = list(act())
        filed = Document.objects.filter(pk__gt=newest, inbox_item__isnull=False).order_by("pk")
        return [*blocks, *map(_shown, filed)]


def letters_of(act: Callable[[], object]) -> list[Block]:
    def only_act() -> list[Block]:
        act()
        return []

    return with_letters(only_act)


def _shown(letter: Document) -> Table:
    note = letter.content.get("note", {})
    facts = [f"{label}: {value}" for label, value in note.get("facts", [])]
    lines = [*note.get("paragraphs", []), *facts, *note.get("closing", [])]
    return Table(_("The customer is told"), [letter.title], [[line] for line in lines])
