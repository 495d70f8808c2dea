"""A preview that does the real thing, shows what the customer would read, and rolls it back."""

from collections.abc import Callable, Iterable

from django.db.models import Max, QuerySet
from django.utils.translation import gettext as _

from portal.base import text
from portal.documents.models import Document
from portal.staff.frame.actions import M, dry_run
from portal.staff.frame.blocks import Block, Table


def from_now_on(rows: QuerySet[M]) -> QuerySet[M]:
    """Those that will have been added by the time it is read."""
    newest = rows.aggregate(newest=Max("pk", default=0))["newest"]
    return rows.filter(pk__gt=newest).order_by("pk")


def with_letters(act: Callable[[], Iterable[Block]]) -> list[Block]:
    with dry_run():
        written = from_now_on(Document.objects.all())
        blocks = list(act())
        return [*blocks, *map(_shown, written.filter(inbox_item__isnull=False))]


def letters_of(act: Callable[[], object]) -> list[Block]:
    def without_blocks() -> list[Block]:
        act()
        return []

    return with_letters(without_blocks)


def _shown(letter: Document) -> Table:
    note = letter.content.get("note", letter.content)
    pairs = [*note.get("facts", ()), *note.get("highlights", ())]
    if "total" in note:
        pairs.append((_("To pay now"), text.euros(note["total"])))
    facts = (f"{label}: {value}" for label, value in pairs)
    lines = [*note.get("paragraphs", ()), *facts, *note.get("closing", ())]
    return Table(_("The customer is told"), [letter.title], [[line] for line in lines])
