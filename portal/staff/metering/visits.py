"""Readings that we asked for, and those that we take ourselves."""

from datetime import date

from django.contrib import admin
from django.utils.translation import gettext_lazy as _

from portal.contracts.models import ReadingRequest
from portal.staff.frame import actions, menu
from portal.staff.frame.pages import RecordAdmin
from portal.staff.metering.entering import EnterReading
from portal.supplier.models import WorkItem


@admin.register(ReadingRequest)
class ReadingRequestAdmin(RecordAdmin):
    menu = (menu.METERING, 35)
    columns = ["for_date", "supply", "asked_date", "reminded_date"]
    list_select_related = ["supply__contract__customer", "supply__point"]
    search_fields = ["=supply__contract__number", "supply__contract__customer__last_name"]
    fields = ["supply", "for_date", "asked_date", "reminded_date"]


@actions.register
class EnterOwnReading(EnterReading):
    slug, title = "enter_own_reading", _("Enter our meter reader's reading")
    settles = WorkItem.Kind.METER_TO_READ

    def applies(self) -> bool:
        return self.is_on_worklist()

    def _likely_date(self) -> date:
        return self.subject.day_or_last(self.today)
