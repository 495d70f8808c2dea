"""An order in the making. The session keeps it exactly as it was typed, valid or not."""

import uuid
from dataclasses import asdict, dataclass, field
from datetime import date
from typing import Any

from django.http import HttpRequest

from portal.contracts.models import Order
from portal.customers.models import Customer
from portal.journeys.ordering.placing import Application
from portal.tariffs.models import Tariff
from portal.web.ordering.steps import STEPS, Step

SESSION_KEY = "order_draft"
LONGEST_INPUT = 5000


@dataclass(kw_only=True)
class Draft:
    tariff_id: int
    key: str = field(default_factory=lambda: str(uuid.uuid4()))
    search: str = ""  # the calculator's query, for the way back
    typed: dict[str, dict[str, Any]] = field(default_factory=dict)  # by step and field
    sent: list[str] = field(default_factory=list)  # the steps left by "Continue"

    @classmethod
    def of(cls, request: HttpRequest) -> "Draft | None":
        stored = request.session.get(SESSION_KEY)
        return cls(**stored) if stored else None

    def keep(self, request: HttpRequest) -> None:
        request.session[SESSION_KEY] = asdict(self)

    def note(self, slug: str, form: Step, *, is_sent: bool) -> None:
        self.typed[slug] = {name: form.data.get(name, "")[:LONGEST_INPUT] for name in form.fields}
        self.sent = [each for each in self.sent if each != slug] + ([slug] if is_sent else [])

    def replay(self, *, today: date, until: str | None = None) -> "Progress":
        """Go through the steps before `until`, and stop at one that is unsent or not valid."""
        application = Application(
            tariff=Tariff.objects.get(pk=self.tariff_id),
            order=Order(key=uuid.UUID(self.key)),
            customer=Customer(),
        )
        done: dict[str, Step] = {}
        for slug, step in STEPS.items():
            if slug == until or slug not in self.sent:
                return Progress(application, done, slug)
            form = step(self.typed[slug], application=application, today=today)
            if not form.is_valid():
                return Progress(application, done, slug)
            application, done[slug] = form.answered(), form
        return Progress(application, done, None)


@dataclass(frozen=True)
class Progress:
    application: Application
    done: dict[str, Step]
    next_slug: str | None  # None: only the summary is left
