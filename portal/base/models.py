from collections.abc import Iterable
from datetime import date
from typing import ClassVar, Protocol, Self, TypeVar

from django.db import models
from django.utils.translation import gettext_lazy as _
from simple_history.models import HistoricalRecords

from portal.base.text import pick
from portal.base.triggers import WriteOnce


class Counter(models.Model):
    """The last number drawn in a series: see `portal.base.numbers`."""

    series = models.CharField(primary_key=True, max_length=40)
    value = models.PositiveBigIntegerField(default=0)

    def __str__(self) -> str:
        return self.series


class ErasurePermit(models.Model):
    """Opens one write-once row, within one transaction: see `portal.base.erasing`."""

    pk = models.CompositePrimaryKey("table_name", "row_id")
    table_name = models.CharField(max_length=63)
    row_id = models.BigIntegerField()

    def __str__(self) -> str:
        return f"{self.table_name} {self.row_id}"


class CacheEntry(models.Model):
    """The table of Django's database cache, in which all processes count the same attempts."""

    cache_key = models.CharField(primary_key=True, max_length=255)
    value = models.TextField()
    expires = models.DateTimeField(db_index=True)

    def __str__(self) -> str:
        return self.cache_key


class Audited(models.Model):
    """Every change is kept, with who made it and when."""

    history = HistoricalRecords(inherit=True)

    class Meta:
        abstract = True


class Named(models.Model):
    name = models.CharField(_("name"), max_length=120)
    name_en = models.CharField(_("name in English"), max_length=120, blank=True)

    class Meta:
        abstract = True

    def __str__(self) -> str:
        return pick(self.name, self.name_en)


class Addressed(models.Model):
    street = models.CharField(_("street and number"), max_length=70)
    postcode = models.CharField(_("postcode"), max_length=10)
    city = models.CharField(_("town"), max_length=35)

    class Meta:
        abstract = True

    @property
    def address(self) -> str:
        return f"{self.street}, {self.postcode} {self.city}"


class Freezable(Audited):
    """May be edited until it is agreed to or billed, and never after."""

    is_frozen = models.BooleanField(_("agreed or billed"), default=False, editable=False)

    write_once: ClassVar[WriteOnce] = WriteOnce(when="OLD.is_frozen")

    class Meta:
        abstract = True

    @classmethod
    def freeze(cls, rows: Iterable[Self]) -> None:
        thawed = [row for row in rows if not row.is_frozen]
        if thawed:
            cls._base_manager.filter(pk__in=[row.pk for row in thawed]).update(is_frozen=True)
        for row in thawed:
            row.is_frozen = True


class Version(Freezable):
    """Holds from its first day until the next version's."""

    valid_from = models.DateField(_("valid from"))

    class Meta:
        abstract = True


class Dated(Protocol):
    @property
    def valid_from(self) -> date: ...


D = TypeVar("D", bound=Dated)


def in_force(versions: Iterable[D], day: date) -> D | None:
    begun = (version for version in versions if version.valid_from <= day)
    return max(begun, key=lambda version: version.valid_from, default=None)
