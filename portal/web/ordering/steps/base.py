from collections.abc import Callable, Sequence
from copy import copy
from dataclasses import replace
from datetime import date
from decimal import Decimal
from typing import Any

from django.db import models
from django_stubs_ext import StrOrPromise

from portal.journeys.ordering import placing
from portal.journeys.ordering.placing import Application
from portal.rules.messages import Refusal
from portal.web.forms import PageForm, tick
from portal.web.layout import Branch, Item


class Step(PageForm):
    """One page of the order. `application` holds the answers of the steps before it."""

    title: StrOrPromise
    short_title: StrOrPromise

    def __init__(
        self, data: Any, *, application: Application, today: date, initial: Any = None
    ) -> None:
        super().__init__(data, initial=initial)
        self.application, self.today = application, today
        self.prepare()

    def prepare(self) -> None:
        """Fit the fields to the tariff and to the earlier answers."""

    def answered(self) -> Application:
        """The application with this valid step's answers added. Nothing is saved."""
        raise NotImplementedError

    def facts(self) -> list[tuple[object, object]]:
        """This valid step's answers, each with its label."""
        raise NotImplementedError

    def given(self) -> list[tuple[object, object]]:
        """What the summary repeats: the facts that are not empty. A reading of zero is not."""
        return [fact for fact in self.facts() if fact[1] or isinstance(fact[1], Decimal)]

    def review(self) -> None:
        """Say at once if the answers so far rule the tariff out."""
        application = self.answered()
        try:
            # On a copy, since the review settles the module, which may be still to ask.
            placing.review(replace(application, order=copy(application.order)), today=self.today)
        except Refusal as refusal:
            self.refuse(None, refusal)

    def fill(self, row: models.Model, *, prefix: str = "") -> None:
        """Give the row each answer that is named like one of its fields."""
        for column in row._meta.fields:
            if (name := prefix + column.name) in self.cleaned_data:
                setattr(row, column.name, self.cleaned_data[name])

    def add_rows(
        self, name: str, *, labels: Sequence[StrOrPromise], fields: Callable[[], dict[str, Any]]
    ) -> Branch:
        """Repeats fields without a script: each tick opens a row and the next tick."""
        following: list[Item] = []
        for number, label in reversed(list(enumerate(labels, 1))):
            row = {f"{name}{number}_{key}": field for key, field in fields().items()}
            self.fields |= {f"{name}{number}": tick(label), **row}
            branch = Branch(f"{name}{number}", [*row, *following])
            following = [branch]
        return branch

    def rows(self, name: str, model: type[Any]) -> list[Any]:
        """An unsaved instance for each row that was opened."""
        found: list[Any] = []
        while self.cleaned_data.get(prefix := f"{name}{len(found) + 1}"):
            found.append(model())
            self.fill(found[-1], prefix=f"{prefix}_")
        return found
