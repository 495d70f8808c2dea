"""Corrects issued bills: each is reversed, and a new one takes its place."""

from datetime import date

from django.db import transaction

from portal.billing.issuing import Occasion
from portal.billing.models import Bill
from portal.billing.reissuing import Correction, cancel_bills
from portal.contracts import signing
from portal.contracts.models import Supply
from portal.documents.models import Document
from portal.rules import deadlines
from portal.rules.messages import Message, Refusal


@transaction.atomic
def correct(supply: Supply, *, since: date, reason: Message, occasion: Occasion) -> list[Bill]:
    """Redo the bill that covers `since` and all after it, as each opens where the last closed."""
    supply = signing.locked_supply(supply)
    wrong = list(Bill.objects.standing_of(supply).filter(last_date__gte=since))
    if not wrong:
        raise Refusal("No bill covers {day} or a later day.", day=since)
    limit = deadlines.correctable_from(occasion.today)
    if wrong[0].last_date < limit:
        raise Refusal("A correction reaches back three years, to {day}, at most.", day=limit)
    correction = Correction(reason, occasion)
    correction.redo(supply, wrong)
    return correction.finish()


def annul(supply: Supply, *, today: date) -> list[Document]:
    """Reverse all of a supply's bills for good. Returns the reversals, for the caller to send."""
    occasion = Occasion.on(today)
    reversals = cancel_bills(list(Bill.objects.standing_of(supply)), occasion)
    supply.open_period_from(supply.first_date)
    supply.save()
    return reversals
