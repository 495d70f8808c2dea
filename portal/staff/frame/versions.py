from collections.abc import Iterable
from copy import copy
from typing import Any, ClassVar

from django import forms
from django.db.models import Model
from django.utils.translation import gettext_lazy as _

from portal.staff.frame.actions import Data, Done, ObjectAction
from portal.staff.frame.blocks import Block, Notice
from portal.staff.frame.forms import date_field
from portal.staff.frame.roles import Role


class CopyVersion(ObjectAction[Any]):
    """The way to change what is frozen."""

    slug, title = "copy", _("Copy as a new version")
    roles = (Role.TARIFFS,)
    parts: ClassVar[tuple[str, ...]] = ()  # related rows that are copied with it

    def fields(self) -> dict[str, forms.Field]:
        return {"valid_from": date_field(_("Valid from"))}

    def preview(self, data: Data) -> Iterable[Block]:
        _unsaved(self.subject, **data).full_clean()
        yield Notice(
            _(
                "The copy can be edited until it is first agreed or billed. It applies to new "
                "orders from its first day. Running contracts keep the version they agreed to."
            )
        )

    def perform(self, data: Data) -> Done:
        old, new = self.subject, _unsaved(self.subject, **data)
        new.full_clean()
        new.save()
        for field in old._meta.many_to_many:
            getattr(new, field.name).set(getattr(old, field.name).all())
        for rows in (getattr(old, name) for name in self.parts):
            for row in rows.all():
                _unsaved(row, **{rows.field.name: new}).save()
        return Done(_("“%(name)s” has been created. You can edit it now.") % {"name": new}, new)


def _unsaved(row: Model, **changes: object) -> Model:
    twin = copy(row)
    twin._state.adding = True
    for name, value in {"pk": None, "is_frozen": False, **changes}.items():
        setattr(twin, name, value)
    return twin
