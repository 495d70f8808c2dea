from collections.abc import Iterable
from typing import Any

from django.contrib import admin, messages
from django.http import HttpRequest
from django.utils import timezone
from django.utils.translation import gettext_lazy as _

from portal.base.text import say
from portal.rules.overrides import overridden_by_law
from portal.staff.frame import actions, menu
from portal.staff.frame.blocks import Block, Table
from portal.staff.frame.pages import StaffAdmin
from portal.staff.frame.panels import FIELDS, panel
from portal.staff.frame.roles import Role
from portal.staff.frame.versions import CopyVersion
from portal.tariffs import gaps
from portal.tariffs.models import Terms

GROUPS = [
    (_("Version"), "tariff valid_from conditions"),
    (
        _("Term and notice"),
        """first_term_months first_term_end_date max_months_from_conclusion
        renewal_months notice notice_to""",
    ),
    (
        _("Price guarantee and price changes"),
        """guarantee guarantee_end_date guarantee_covers_tax
        price_notice_households price_notice_others
        price_change_on_first_of_month price_change_only_at_renewal
        price_change_in_first_term price_change_by_letter price_change_on_web
        switch_suspends_price_change passed_through_rises_need_notice new_levies_pass_through""",
    ),
    (
        _("Change of terms or supplier"),
        """terms_notice terms_change_on_first_of_month transfer
        transfer_notice""",
    ),
    (
        _("Moving home"),
        """move move_notice move_report_ahead move_report_within move_asks_equipment
        move_asks_landlord""",
    ),
    (
        _("Bills and instalments"),
        """instalments_per_year instalment_interval_months
        instalment_follows_price monthly_bills_with_smart_meter vat_at_period_end payment_term
        prenotification_days estimate_after cycle_change_notice cycle_minimum_months
        own_generation_notice grid_corrections_bear_interest""",
    ),
    (
        _("Disconnection and termination"),
        """disconnection_amount disconnection_instalments
        disconnection_beyond_security disconnection_threat disconnection_announcement
        grid_operator_working_days termination_threat termination_needs_repeated_breach""",
    ),
    (
        _("Prepayment, security and penalty"),
        """prepayment_on_arrears prepayment_on_doubt
        prepayment_after_defaults prepayment_after_disconnection prepayment_months security
        security_months penalty""",
    ),
]


def overridden(terms: Terms) -> list[str]:
    notes = overridden_by_law(terms.as_rules(), for_consumers=terms.tariff.for_private)
    return [say(note) for note in notes]


@admin.register(Terms)
class TermsAdmin(StaffAdmin):
    menu = (menu.TARIFFS, 30)
    editors = (Role.TARIFFS,)
    columns = ["tariff", "valid_from", "notice", "guarantee", "is_frozen"]
    list_select_related = ["tariff"]
    list_filter = ["tariff"]
    fieldsets = [(title, {"fields": tuple(names.split())}) for title, names in GROUPS]

    def save_model(self, request: HttpRequest, obj: Terms, form: Any, change: bool) -> None:
        super().save_model(request, obj, form, change)
        gaps.put_on_worklist(timezone.localdate())
        for note in overridden(obj):
            messages.warning(request, _("The law comes first: %(note)s") % {"note": note})


@panel(Terms, FIELDS + 10)
def the_law(request: HttpRequest, terms: Terms) -> Iterable[Block]:
    if notes := overridden(terms):
        yield Table(
            _("Where the law gives customers more"), [_("What applies")], [[note] for note in notes]
        )


@actions.register
class CopyTerms(CopyVersion):
    model = Terms
