"""A withdrawal or cancellation that came by letter, email or phone."""

import uuid
from collections.abc import Iterable
from datetime import datetime, time

from django import forms
from django.utils.translation import gettext_lazy as _

from portal.contracts.models import Contract, Declaration
from portal.journeys.ending import declarations
from portal.journeys.ending.matching import Match
from portal.rules.periods import BERLIN
from portal.staff.frame import actions, work
from portal.staff.frame.actions import Action, Data, Done, ListAction, ObjectAction
from portal.staff.frame.blocks import Block, facts
from portal.staff.frame.dry_runs import with_letters
from portal.staff.frame.forms import date_field
from portal.staff.frame.roles import Role

CHANNELS = [each for each in Declaration.Channel.choices if each[0] != Declaration.Channel.BUTTON]


class Recording(Action):
    title = _("Record a withdrawal or cancellation")
    roles = (Role.SERVICE,)

    def fields(self) -> dict[str, forms.Field]:
        return {
            "kind": forms.ChoiceField(
                label=_("Declaration"), choices=[("", "–"), *Declaration.Kind.choices]
            ),
            "channel": forms.ChoiceField(label=_("How it was made"), choices=CHANNELS),
            "received_date": date_field(
                _("Received"), initial=self.today, help_text=_("Notice periods run from this day.")
            ),
            "sent_date": date_field(
                _("Sent on"),
                required=False,
                help_text=_("A withdrawal is in time if it was sent in time."),
            ),
            "wished_date": date_field(
                _("Last day of the contract"),
                required=False,
                help_text=_("Leave empty for the earliest possible day."),
            ),
            **forms.fields_for_model(
                Declaration,
                ["reason", "new_street", "new_postcode", "new_city"],
                widgets={"reason": forms.Textarea({"rows": 2})},
            ),
        }

    def clean(self, form: forms.Form) -> None:
        data = form.cleaned_data
        if data["received_date"] > self.today:
            form.add_error("received_date", _("This day is still to come."))
        elif data["sent_date"] and data["sent_date"] > data["received_date"]:
            form.add_error("sent_date", _("It cannot have been sent after it arrived."))

    def preview(self, data: Data) -> Iterable[Block]:
        def outcome() -> Iterable[Block]:
            declaration = self._receive(data)
            yield from work.causes(declaration)
            yield facts("", declaration, ["status", "contract", "order", "contract__end_date"])

        return with_letters(outcome)

    def perform(self, data: Data) -> Done:
        return Done(_("The declaration is recorded."), self._receive(data))

    def sender(self) -> tuple[Data, Match | None]:
        """What is known of the sender without asking."""
        return {}, None

    def _receive(self, data: Data) -> Declaration:
        known, match = self.sender()
        values = known | data
        received_at = datetime.combine(values.pop("received_date"), time(12), BERLIN)
        declaration = Declaration(
            **values, key=self._key(known | data), received_at=received_at, recorded_by=self.user
        )
        return declarations.receive(declaration, today=self.today, match=match)

    def _key(self, values: Data) -> uuid.UUID:
        """The form's token is new on every page, so only a double click repeats the key."""
        token = self.request.POST.get("csrfmiddlewaretoken") or uuid.uuid4()
        return uuid.uuid5(uuid.NAMESPACE_OID, repr([token, values]))


@actions.register
class RecordForContract(Recording, ObjectAction[Contract]):
    model, slug = Contract, "record_declaration"

    def applies(self) -> bool:
        return self.subject.withdrawn_date is None

    def sender(self) -> tuple[Data, Match | None]:
        contract, customer = self.subject, self.subject.customer
        known = {"name": customer.name, "reference": contract.number, "language": customer.language}
        return known, Match(contract=contract)


@actions.register
class Record(Recording, ListAction):
    model, slug = Declaration, "record"

    def fields(self) -> dict[str, forms.Field]:
        sender = forms.fields_for_model(Declaration, ["name", "reference", "postcode", "email"])
        return sender | super().fields()
