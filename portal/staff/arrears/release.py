"""The base of the actions here, whose preview is the letters and claims that they would make."""

from collections.abc import Iterable, Iterator
from dataclasses import replace
from typing import Any, ClassVar

from django import forms
from django.db.models import Max, Model
from django.utils.translation import gettext_lazy as _
from django_stubs_ext import StrOrPromise

from portal.contracts.models import Contract
from portal.documents.models import Document
from portal.staff.frame.actions import Act, Data, Done, M, rehearsal
from portal.staff.frame.blocks import Block, Facts, Notice, table
from portal.staff.frame.cells import Euros
from portal.staff.frame.roles import Role


class Release(Act[M]):
    roles: ClassVar[tuple[Role, ...]] = (Role.BILLING,)
    note: StrOrPromise = ""

    @property
    def contract(self) -> Contract:
        subject: Any = self.subject
        return subject if isinstance(subject, Contract) else subject.contract

    def do(self, data: Data) -> Model | None:
        """Returns what to show next, if that is not the subject."""
        raise NotImplementedError

    def preview(self, data: Data) -> Iterable[Block]:
        inbox, items = self.contract.customer.inbox, self.contract.items
        with rehearsal():
            seen, known = (rows.aggregate(n=Max("pk", default=0))["n"] for rows in (inbox, items))
            self.do(data)
            blocks: list[Block] = [Notice(self.note)] if self.note else []
            for entry in inbox.filter(pk__gt=seen).order_by("pk"):
                blocks.append(Facts(entry.document.title, list(_words_of(entry.document))))
            if (added := items.filter(pk__gt=known)).exists():
                shown = table(_("New in the account"), added, "kind", "due_date", "amount")
                rows = [[str(kind), *rest] for kind, *rest in shown.rows]  # they have no page yet
                blocks.append(replace(shown, rows=rows))
        self.subject.refresh_from_db()
        return blocks

    def perform(self, data: Data) -> Done:
        result = self.do(data)
        values = {"action": self.title, "number": self.contract.number}
        return Done(_("Done for contract %(number)s: %(action)s.") % values, result)


def euros_field(label: StrOrPromise, **options: Any) -> forms.DecimalField:
    return forms.DecimalField(
        label=label, max_digits=9, decimal_places=2, min_value=0, localize=True, **options
    )


def _words_of(letter: Document) -> Iterator[tuple[object, object]]:
    content = letter.content.get("note", letter.content)
    yield _("Letter"), " ".join(content.get("paragraphs", ()))
    yield from content.get("facts", ())
    yield from content.get("highlights", ())
    if "total" in content:
        yield _("To pay now"), Euros(content["total"])
