"""The steps of a case, each released by a person."""

from collections.abc import Iterable, Sequence

from django import forms
from django.utils.translation import gettext_lazy as _

from portal.arrears import disconnection, dunning_checks, reminders, termination
from portal.arrears.models import Case, Step
from portal.arrears.position import Position
from portal.contracts.models import Contract
from portal.journeys.money import arrears as journeys
from portal.rules.arrears.disconnection import after_announcement, needs_announcement
from portal.staff.arrears.cases import figures
from portal.staff.arrears.release import Release
from portal.staff.frame import actions
from portal.staff.frame.actions import Data
from portal.staff.frame.blocks import Block, Facts
from portal.staff.frame.forms import date_field, reason_field
from portal.staff.money.fee_fields import cost_field, fee_choices
from portal.tariffs.models import Fee

Kind = Step.Kind
PRINT_TODAY = _("This letter goes by post and by email. Its period runs once it is printed.")


class CaseStep(Release[Case]):
    model = Case

    @property
    def position(self) -> Position:
        return Position(self.contract, self.today)

    def applies(self) -> bool:
        return self.subject.closed_date is None and self.fits()

    def fits(self) -> bool:
        """Whether the case is at the stage for it. Whether it is lawful, the preview says."""
        return self.subject.order is None

    def about(self) -> Iterable[Block]:
        yield figures(self.position)


class GridStep(CaseStep):
    """What the grid operator is told through the supplier's market communication."""

    def about(self) -> Iterable[Block]:
        yield from super().about()
        for point in disconnection.points_concerned(self.position):
            pairs = [
                (_("Grid operator"), point.grid_area.operator_name),
                (_("Code number"), point.grid_area.operator_code),
                (_("Supply point"), point.address),
                (_("MaLo-ID"), point.malo_id),
            ]
            yield Facts(_("For the grid operator"), pairs)

    def fee_fields(self, kinds: Sequence[Fee.Kind], *, usual: str) -> dict[str, forms.Field]:
        known = fee_choices(self.position.contract, kinds, today=self.today)
        return {
            "fee": forms.TypedChoiceField(
                label=_("Fee"),
                choices=[("", _("No fee")), *known.items()],
                coerce=Fee.Kind,
                empty_value=None,
                required=False,
                initial=usual if usual in known else "",
            ),
            "actual_cost": cost_field(),
        }


@actions.register
class Remind(Release[Contract]):
    model, slug, title = Contract, "remind", _("Send a reminder")

    def applies(self) -> bool:
        return bool(Position(self.contract, self.today).arrears)

    def do(self, data: Data) -> Case:
        return reminders.remind(self.contract, today=self.today, by_id=self.user.pk).case


@actions.register
class ChargeInterest(CaseStep):
    slug, title = "charge_interest", _("Charge interest")
    is_rare = True

    def applies(self) -> bool:
        return True

    def do(self, data: Data) -> None:
        reminders.charge_interest(self.subject, today=self.today, by_id=self.user.pk)


@actions.register
class Threaten(CaseStep):
    slug, title, note = "threaten", _("Threaten disconnection"), PRINT_TODAY

    def fits(self) -> bool:
        return super().fits() and not self.subject.step_in_force(Kind.THREAT)

    def do(self, data: Data) -> None:
        disconnection.threaten(self.contract, today=self.today, by_id=self.user.pk)


@actions.register
class Announce(CaseStep):
    slug, title, note = "announce", _("Announce disconnection"), PRINT_TODAY

    def fits(self) -> bool:
        return super().fits() and needs_announcement(self.position.agreement)

    def fields(self) -> dict[str, forms.Field]:
        earliest = after_announcement(self.position.agreement, posted_date=self.today)
        hint = _("The first lawful day is filled in. It holds only if you post the letter today.")
        return {"start_date": date_field(_("Disconnection from"), initial=earliest, help_text=hint)}

    def do(self, data: Data) -> None:
        disconnection.announce(self.contract, **data, today=self.today, by_id=self.user.pk)


@actions.register
class Order(GridStep):
    slug, title = "order", _("Order disconnection")
    note = _(
        "All conditions are met today. Read in the latest bank statement and the post before you "
        "release this. Then pass the order to the grid operator."
    )

    def do(self, data: Data) -> None:
        disconnection.order(self.contract, today=self.today, by_id=self.user.pk)


@actions.register
class OrderForTheft(Release[Contract]):
    model, slug, title = Contract, "disconnect_for_theft", _("Disconnect for theft")
    note = _("Pass the order to the grid operator once you have released it.")
    is_rare = True

    def applies(self) -> bool:
        return not dunning_checks.obstacle(
            dunning_checks.theft, Position(self.contract, self.today)
        )

    def fields(self) -> dict[str, forms.Field]:
        return {"finding": reason_field()}

    def do(self, data: Data) -> Case:
        by_id = self.user.pk
        return disconnection.order_for_theft(
            self.contract, **data, today=self.today, by_id=by_id
        ).case


class AfterOrder(GridStep):
    def fits(self) -> bool:
        return self.subject.order is not None and not self.subject.is_disconnected


@actions.register
class RecordDisconnection(AfterOrder):
    slug, title = "record_disconnection", _("Record the disconnection")

    def fields(self) -> dict[str, forms.Field]:
        fee = self.fee_fields(disconnection.WAYS_TO_DISCONNECT, usual=Fee.Kind.DISCONNECTION)
        return {"day": date_field(_("Disconnected on"), initial=self.today), **fee}

    def do(self, data: Data) -> None:
        by_id = self.user.pk
        disconnection.record_disconnection(self.contract, **data, today=self.today, by_id=by_id)


@actions.register
class CallOff(AfterOrder):
    slug, title = "call_off", _("Call off the order")
    note = _("Tell the grid operator at once, unless they have reported a visit in vain.")

    def fields(self) -> dict[str, forms.Field]:
        return self.fee_fields(disconnection.VAIN_VISITS, usual="")

    def do(self, data: Data) -> None:
        disconnection.call_off(self.contract, **data, today=self.today, by_id=self.user.pk)


@actions.register
class Reconnect(GridStep):
    slug, title = "reconnect", _("Order reconnection")
    note = _("Pass the order to the grid operator once you have released it.")

    def fits(self) -> bool:
        return self.subject.is_disconnected

    def fields(self) -> dict[str, forms.Field]:
        early = forms.BooleanField(label=_("Although not all is paid yet"), required=False)
        fee = self.fee_fields(disconnection.WAYS_TO_RECONNECT, usual=Fee.Kind.RECONNECTION)
        return {**fee, "before_payment": early}

    def do(self, data: Data) -> None:
        disconnection.reconnect(self.contract, **data, today=self.today, by_id=self.user.pk)


@actions.register
class ThreatenTermination(CaseStep):
    slug, title, note = "threaten_termination", _("Threaten termination"), PRINT_TODAY
    is_rare = True

    def fits(self) -> bool:
        return not self.subject.step_in_force(Kind.TERMINATION_THREAT, Kind.TERMINATION)

    def do(self, data: Data) -> None:
        termination.threaten(self.contract, today=self.today, by_id=self.user.pk)


@actions.register
class Terminate(CaseStep):
    slug, title = "terminate", _("Terminate for cause")

    def fits(self) -> bool:
        return self.subject.step_in_force(Kind.TERMINATION_THREAT, Kind.THEFT) is not None

    def do(self, data: Data) -> None:
        journeys.terminate(self.contract, today=self.today, by_id=self.user.pk)
