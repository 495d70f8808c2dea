"""The year, month or day that a page shows."""

from contextlib import suppress
from dataclasses import dataclass
from datetime import date

from django.http import QueryDict
from django.utils import formats
from django.utils.translation import gettext_lazy as _

from portal.rules.periods import DAY, Period

YEAR, MONTH, ONE_DAY = "jahr", "monat", "tag"
LEVELS = {YEAR: _("Year"), MONTH: _("Month"), ONE_DAY: _("Day")}


@dataclass(frozen=True)
class Zoom:
    level: str
    day: date
    known: Period  # from the first to the last day with values

    @classmethod
    def asked(cls, query: QueryDict, known: Period) -> "Zoom":
        """What the address does not say properly is the latest month."""
        level, day = query.get("ansicht", ""), known.last
        with suppress(ValueError):
            day = date.fromisoformat(query.get("tag", ""))
        return cls(
            level if level in LEVELS else MONTH, min(max(day, known.first), known.last), known
        )

    @property
    def period(self) -> Period:
        if self.level == YEAR:
            return Period.year_from(self.day.replace(month=1, day=1))
        if self.level == MONTH:
            return Period.months_from(self.day.replace(day=1), 1)
        return Period(self.day, self.day)

    @property
    def shown(self) -> Period:
        return Period(
            max(self.period.first, self.known.first), min(self.period.last, self.known.last)
        )

    @property
    def title(self) -> str:
        shape = {YEAR: "Y", MONTH: "YEAR_MONTH_FORMAT", ONE_DAY: "DATE_FORMAT"}[self.level]
        return formats.date_format(self.day, shape)

    @property
    def query(self) -> str:
        return f"?ansicht={self.level}&tag={self.day}"

    @property
    def levels(self) -> list[tuple[object, "Zoom"]]:
        return [(label, self.at(self.day, level)) for level, label in LEVELS.items()]

    @property
    def earlier(self) -> "Zoom | None":
        day = self.period.first - DAY
        return self.at(day) if day in self.known else None

    @property
    def later(self) -> "Zoom | None":
        day = self.period.last + DAY
        return self.at(day) if day in self.known else None

    def at(self, day: date, level: str = "") -> "Zoom":
        return Zoom(level or self.level, day, self.known)
