"""What sets the kinds of request apart: what they name, and how they can end."""

from dataclasses import dataclass
from datetime import date

from django.utils.translation import gettext_lazy as _
from django_stubs_ext import StrOrPromise

from portal.inquiries.models import Inquiry
from portal.rules import deadlines

Kind = Inquiry.Kind
Outcome = Inquiry.Outcome

YES_OR_NO = (Outcome.GRANTED, Outcome.REFUSED)
OR_IN_PART = (Outcome.GRANTED, Outcome.PARTLY, Outcome.REFUSED)


@dataclass(frozen=True, kw_only=True)
class Rules:
    hint: StrOrPromise
    needs: tuple[str, ...] = ()  # fields of the request
    outcomes: tuple[Outcome, ...] = ()  # without any, an answer settles it
    is_complaint: bool = False  # in the sense of §111a EnWG
    needs_text: bool = True

    def due_date(self, received_date: date) -> date:
        if self.is_complaint:
            return deadlines.answer_complaint_by(received_date)
        return deadlines.answer_inquiry_by(received_date)


RULES = {
    Kind.MESSAGE: Rules(hint=_("For anything that fits nowhere else.")),
    Kind.COMPLAINT: Rules(
        hint=_("Tell us what went wrong. We answer within four weeks."),
        outcomes=OR_IN_PART,
        is_complaint=True,
    ),
    Kind.EXPLANATION: Rules(
        hint=_("We explain it in writing, free of charge."), needs=("invoice",)
    ),
    Kind.OBJECTION: Rules(
        hint=_("Until we have decided, we neither collect this bill nor remind you of it."),
        needs=("invoice",),
        outcomes=OR_IN_PART,
        is_complaint=True,
    ),
    Kind.INSTALMENT: Rules(
        hint=_("For an amount that you cannot set yourself. Tell us what has changed."),
        needs=("supply", "amount"),
        outcomes=YES_OR_NO,
    ),
    Kind.METER_TEST: Rules(
        hint=_("If you doubt that your meter counts correctly."),
        needs=("supply",),
        outcomes=(Outcome.PASSED, Outcome.FAILED),
        needs_text=False,
    ),
    Kind.SELF_READING: Rules(
        hint=_("If you cannot be expected to read it, we do so. That is free for households."),
        needs=("supply",),
        outcomes=YES_OR_NO,
        is_complaint=True,
    ),
    Kind.VISIT: Rules(
        hint=_("We name a day at least a week ahead, and another in case it does not suit you."),
        needs=("supply",),
        needs_text=False,
    ),
    Kind.GENERATION: Rules(
        hint=_("Such as solar panels. Tell us the kind and its power."),
        needs=("supply", "start_date"),
    ),
    Kind.AGGREGATOR: Rules(
        hint=_("A company that markets your flexibility (§41d EnWG). Tell us its name."),
        needs=("supply", "start_date"),
    ),
    Kind.INSTALLATION: Rules(
        hint=_("Such as a new appliance that uses a lot of power."),
        needs=("supply", "start_date"),
    ),
}


def rules_of(inquiry: Inquiry) -> Rules:
    return RULES[Kind(inquiry.kind)]


def awaits_decision(inquiry: Inquiry) -> bool:
    return bool(rules_of(inquiry).outcomes) and not inquiry.outcome
