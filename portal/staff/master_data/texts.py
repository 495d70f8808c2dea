from collections.abc import Iterable

from django.contrib import admin
from django.http import HttpRequest
from django.utils.translation import gettext_lazy as _

from portal.staff.frame import actions, menu
from portal.staff.frame.actions import Data, Done, ListAction, dry_run
from portal.staff.frame.blocks import Block, Notice, Table
from portal.staff.frame.pages import StaffAdmin
from portal.staff.frame.panels import panel
from portal.staff.frame.roles import Role
from portal.staff.frame.versions import CopyVersion
from portal.supplier import drafts, texts
from portal.supplier.models import LegalText


@admin.register(LegalText)
class LegalTextAdmin(StaffAdmin):
    menu = (menu.MASTER_DATA, 40)
    editors = (Role.TARIFFS,)
    columns = ["name", "kind", "valid_from", "is_frozen"]
    list_filter = ["kind"]
    fields = ["kind", "valid_from", "name", "body", "name_en", "body_en"]


@panel(LegalText, 10)
def placeholders(request: HttpRequest, text: LegalText) -> Iterable[Block]:
    names = ", ".join(f"{{{name}}}" for name in texts.PLACEHOLDERS)
    yield Notice(_("These stand for your company's details: %(names)s") % {"names": names})


@actions.register
class CopyText(CopyVersion):
    model = LegalText


@actions.register
class AdoptDrafts(ListAction):
    model, slug, title = LegalText, "adopt_drafts", _("Adopt the drafts of the legal texts")
    roles = (Role.TARIFFS,)

    def preview(self, data: Data) -> Iterable[Block]:
        with dry_run():
            adopted = drafts.adopt_missing(valid_from=self.today)
        yield Table("", [_("New text")], [[text.get_kind_display()] for text in adopted])
        yield Notice(
            _("These are drafts. Have your lawyer check them before the first order."), "warning"
        )

    def perform(self, data: Data) -> Done:
        adopted = drafts.adopt_missing(valid_from=self.today)
        return Done(_("Drafts adopted: %(count)s.") % {"count": len(adopted)})
