"""The base of the actions here, whose preview is the letters and claims that they would make."""

from collections.abc import Iterable, Iterator
from dataclasses import replace
from typing import Any, ClassVar

from django.db.models import Model
from django.utils.translation import gettext_lazy as _
from django_stubs_ext import StrOrPromise

from portal.contracts.models import Contract
from portal.ledger import items
from portal.staff.frame.actions import Data, Done, M, ObjectAction
from portal.staff.frame.blocks import Block, Notice, table
from portal.staff.frame.dry_runs import from_now_on, with_letters
from portal.staff.frame.roles import Role


class Release(ObjectAction[M]):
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
        def outcome() -> Iterator[Block]:
            added = from_now_on(items.on_account(self.contract.pk))
            self.do(data)
            if self.note:
                yield Notice(self.note)
            if added.exists():
                shown = table(_("New in the account"), added, "kind", "due_date", "amount")
                rows = [[str(kind), *rest] for kind, *rest in shown.rows]  # they have no page yet
                yield replace(shown, rows=rows)

        blocks = with_letters(outcome)
        self.subject.refresh_from_db()
        return blocks

    def perform(self, data: Data) -> Done:
        result = self.do(data)
        values = {"action": self.title, "number": self.contract.number}
        return Done(_("Done for contract %(number)s: %(action)s.") % values, result)
