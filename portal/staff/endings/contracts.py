"""The supplier's own notice, and a change of tariff that a customer asked staff for."""

from collections.abc import Iterable

from django import forms
from django.http import HttpRequest
from django.utils import timezone
from django.utils.translation import gettext_lazy as _

from portal.base import text
from portal.contracts import succession
from portal.contracts.models import Contract
from portal.journeys.ending import last_days, termination, withdrawal
from portal.journeys.switching import tariff_change
from portal.rules.messages import Refusal
from portal.staff.frame import actions
from portal.staff.frame.actions import Data, Done, ObjectAction, dry_run
from portal.staff.frame.blocks import Block, Facts, Notice, Table, facts
from portal.staff.frame.cells import Euros
from portal.staff.frame.dry_runs import with_letters
from portal.staff.frame.forms import date_field, reason_field
from portal.staff.frame.panels import FIELDS, panel
from portal.staff.frame.roles import Role
from portal.tariffs.models import Tariff


@panel(Contract, FIELDS + 5)
def ways_out(request: HttpRequest, contract: Contract) -> Iterable[Block]:
    today = timezone.localdate()
    later = [each for each in succession.supplying(contract) if each.pk > contract.pk]
    pairs: list[tuple[object, object]] = [
        (_("Withdrawal until"), withdrawal.last_day(contract)),
        (_("Withdrawn on"), contract.withdrawn_date),
        (_("Lapsed on"), contract.lapsed_date),
        (_("Replaces"), contract.follows),
        (_("Replaced by"), [] if succession.is_dropped(contract) else later[:1]),
    ]
    if succession.end_date(contract) is None:
        end = last_days.ordinary(contract, received_date=today)
        pairs += [(_("Next possible end"), end.end_date), (_("Notice by"), end.notice_by_date)]
    yield Facts(_("Deadlines"), [(label, value) for label, value in pairs if value])


@actions.register
class Terminate(ObjectAction[Contract]):
    model, slug, title = Contract, "terminate", _("Give notice as the supplier")
    roles = (Role.SERVICE,)
    opens_with_preview = False
    is_rare = True

    def applies(self) -> bool:
        return (succession.end_date(self.subject) or self.today) >= self.today

    def fields(self) -> dict[str, forms.Field]:
        reason = reason_field()
        reason.required = False
        return {
            "for_cause": forms.BooleanField(
                label=_("For cause, without notice"),
                help_text=_("Arrears have their own steps, with a threat first."),
                required=False,
            ),
            "wished_date": date_field(
                _("Last day of the contract"),
                required=False,
                help_text=_("Leave empty for the earliest possible day."),
            ),
            "reason": reason,
        }

    def clean(self, form: forms.Form) -> None:
        if form.cleaned_data["for_cause"] and not form.cleaned_data["reason"]:
            form.add_error("reason", _("A termination for cause must name it."))

    def preview(self, data: Data) -> Iterable[Block]:
        def end() -> Iterable[Block]:
            end_date = termination.terminate(self.subject, **data, today=self.today)
            yield Facts("", [(_("Last day of the contract"), end_date)])

        yield from with_letters(end)
        if data["for_cause"] or self.subject.customer.gets_paper:
            yield Notice(_("This date holds only if the letter is posted today."), "warning")

    def perform(self, data: Data) -> Done:
        end_date = termination.terminate(self.subject, **data, today=self.today)
        return Done(_("The contract ends on %(day)s.") % {"day": text.day(end_date)})


@actions.register
class ChangeTariff(ObjectAction[Contract]):
    model, slug, title = Contract, "switch_tariff", _("Switch to another tariff")
    roles = (Role.SERVICE,)

    def applies(self) -> bool:
        return self.subject.end_date is None

    def fields(self) -> dict[str, forms.Field]:
        self.offers = tariff_change.choices(self.subject, today=self.today)
        if not self.offers:
            raise Refusal("No other tariff fits this meter and consumption.")
        tariffs = Tariff.objects.filter(pk__in=[offer.tariff.pk for offer in self.offers])
        return {
            "tariff": forms.ModelChoiceField(tariffs, label=_("Tariff")),
            "is_ordered": forms.BooleanField(
                label=_("The customer has ordered it in text form"),
                help_text=_("A phone call is not enough (§41b(1) EnWG)."),
            ),
        }

    def about(self) -> Iterable[Block]:
        quotes = [(_("Present tariff"), tariff_change.staying(self.subject, today=self.today))]
        yield Table(
            "",
            [_("Tariff"), _("A year, with VAT"), _("Instalment")],
            [
                [name, Euros(quote.bill.gross), Euros(quote.instalment)]
                for name, quote in [*quotes, *((each.tariff, each.quote) for each in self.offers)]
            ],
        )

    def preview(self, data: Data) -> Iterable[Block]:
        with dry_run():
            new = tariff_change.change(self.subject, data["tariff"], now=self.now)
            return [facts(_("New contract"), new, ["start_date", "first_term_end_date"])]

    def perform(self, data: Data) -> Done:
        new = tariff_change.change(self.subject, data["tariff"], now=self.now)
        return Done(_("The new contract is confirmed to the customer."), new)
