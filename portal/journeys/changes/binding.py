"""Lets a change bind a contract, once and only if its letter has left in time."""

from datetime import date

from django.db import transaction
from django.utils import timezone

from portal.base.text import in_both_languages
from portal.contracts import signing
from portal.contracts.models import Change, Contract, Notice, Supply
from portal.documents import printing
from portal.documents.notes import Words
from portal.journeys import closing
from portal.ledger import instalments
from portal.rules.messages import Refusal
from portal.rules.periods import DAY
from portal.supplier import worklist

Status = Notice.Status


@transaction.atomic
def see_to(notice: Notice, *, today: date) -> None:
    contract = signing.locked(notice.contract)
    notice = Notice.objects.select_related("change", "document").get(pk=notice.pk)
    if notice.status != Status.WRITTEN:
        return
    sent_date = _sent_date(notice)
    if sent_date and sent_date <= notice.send_by_date:
        _bind(notice, contract, today=today)
    elif sent_date or today > notice.send_by_date:
        _take_back_letter(notice)
        notice.status, notice.send_by_date = Status.PLANNED, today
    notice.save()
    _stop_reminding(notice.change)


@transaction.atomic
def exempt(notice: Notice, *, cause: Words, today: date) -> None:
    """For a customer who leaves over the change, is switching, or refuses a transfer."""
    contract = signing.locked(notice.contract)
    notice = Notice.objects.select_related("change").get(pk=notice.pk)
    day, change = notice.effective_date, notice.change
    if notice.status == Status.BINDING:
        if contract.supplies.filter(bills__last_date__gte=day, bills__reversed_date=None).exists():
            raise Refusal("Days from {day} have already been billed under this change.", day=day)
        if change.is_about_prices:
            contract.price_bindings.filter(valid_from=day).delete()
            _restore_instalments(notice, today=today)
        elif change.terms:
            contract.terms_bindings.filter(valid_from=day).delete()
        elif contract.end_date == day - DAY and not contract.declarations.exists():
            closing.resume_contract(contract, until=None, today=today)
    elif notice.status == Status.WRITTEN:
        _take_back_letter(notice)
    notice.status = Status.DROPPED
    notice.cause_de, notice.cause_en = in_both_languages(cause)
    notice.save()
    worklist.close(worklist.Kind.FAILED, notice)
    _stop_reminding(change)


def _stop_reminding(change: Change) -> None:
    if not change.notices.filter(status=Status.WRITTEN, by_post=True).exists():
        worklist.close(worklist.Kind.PRINT, change)


def _restore_instalments(notice: Notice, *, today: date) -> None:
    """Unless someone has set another amount since."""
    day = max(notice.effective_date, today)
    for supply_id, amount in notice.instalments.items():
        supply = Supply.objects.get(pk=supply_id)
        plans = supply.plans.filter(period_first_date=supply.period_first_date)
        match list(plans.values_list("amount", flat=True)):
            case [*_, earlier, latest] if latest == amount and day in (supply.open_period or ()):
                instalments.plan(supply, earlier, not_before=day, today=today)


def _sent_date(notice: Notice) -> date | None:
    document = notice.document
    assert document is not None  # it is written
    if notice.by_post:
        return printing.posted_date(document)
    sent_at = document.mails.exclude(sent_at=None).values_list("sent_at", flat=True).first()
    return timezone.localdate(sent_at) if sent_at else None


def _take_back_letter(notice: Notice) -> None:
    if notice.document:
        printing.take_back(notice.document)
        notice.document.mails.filter(sent_at=None).update(due_at=None)


def _bind(notice: Notice, contract: Contract, *, today: date) -> None:
    change, day = notice.change, notice.effective_date
    notice.status = Status.BINDING
    if change.kind == Change.Kind.TRANSFER:
        closing.end_contract(contract, day - DAY, today=today)
    elif change.terms:
        contract.terms_bindings.update_or_create(valid_from=day, defaults={"terms": change.terms})
    else:
        told = {
            "sheet": change.sheet or contract.sheet_on(day),
            "rates_date": day,
            "last_rate_id": notice.last_rate_id,
        }
        contract.price_bindings.update_or_create(valid_from=day, defaults=told)
        for supply_id, amount in notice.instalments.items():
            supply = Supply.objects.get(pk=supply_id)
            if supply.open_period and day <= supply.open_period.last:
                instalments.plan(supply, amount, not_before=max(day, today), today=today)
