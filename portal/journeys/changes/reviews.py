"""Tells staff in time when changed levies or grid charges call for a price change."""

import hashlib
from collections.abc import Sequence
from datetime import date
from functools import reduce

from django.db import transaction
from django.db.models import Count, Max

from portal.contracts.models import Change, Notice, Supply
from portal.journeys.changes.needs import PENDING, Cause, Need, NeedFinder
from portal.rules import deadlines
from portal.rules.messages import Message
from portal.rules.money import ZERO
from portal.supplier import worklist
from portal.supplier.models import WorkItem
from portal.tariffs.catalog import Catalog
from portal.tariffs.models import ChargeReview, Tariff

Kind = worklist.Kind
CAUSES: dict[str, tuple[Cause, ...]] = {
    Kind.CHARGES_UP: (Cause.WAIVED, Cause.ABSORBED),
    Kind.CHARGES_DOWN: (Cause.SAVED,),
}


def put_on_worklist(today: date) -> None:
    """Review each tariff anew after a change of rates, a step of its letters, or a month.

    In between, it looks only at supplies that are new.
    """
    catalog = Catalog()
    finder = NeedFinder(catalog, today=today)
    rates = _digest(catalog.entries_through(finder.horizon))
    last_supply_id = Supply.objects.aggregate(last=Max("pk", default=0))["last"]
    steps = _steps_of_letters()
    on_file = {
        (row.tariff_id, row.kind): row for row in ChargeReview.objects.select_related("item")
    }
    for tariff in Tariff.objects.all():
        state = _digest([rates, finder.horizon, *(row for row in steps if row[0] == tariff.pk)])
        reviews = [
            on_file.get((tariff.pk, kind)) or ChargeReview(tariff=tariff, kind=kind)
            for kind in CAUSES
        ]
        seen_id = reviews[0].last_supply_id
        if reviews[0].state_digest != state or (
            seen_id < last_supply_id and any(finder.of_tariff(tariff.pk, after_supply_id=seen_id))
        ):
            needs = list(finder.of_tariff(tariff.pk))
            with transaction.atomic():
                for review in reviews:
                    _update_item(review, tariff, needs, rates=rates, today=today)
                    review.state_digest, review.last_supply_id = state, last_supply_id
                    review.save()
    ChargeReview.objects.filter(last_supply_id__lt=last_supply_id).update(
        last_supply_id=last_supply_id
    )


def _steps_of_letters() -> list[tuple[int, int, int]]:
    """Return each released change's tariff and id, and how many of its letters are yet to bind."""
    notices = Notice.objects.filter(status__in=PENDING).order_by()
    pending = dict(notices.values_list("change").annotate(Count("pk")))
    changes = Change.objects.exclude(released_date=None).order_by("pk")
    return [(tariff, pk, pending.get(pk, 0)) for tariff, pk in changes.values_list("tariff", "pk")]


def _digest(values: Sequence[object]) -> str:
    return hashlib.sha256(repr(values).encode()).hexdigest()


def _update_item(
    review: ChargeReview, tariff: Tariff, needs: list[Need], *, rates: str, today: date
) -> None:
    kind, has_new_rates = WorkItem.Kind(review.kind), review.rates_digest != rates
    review.rates_digest = rates
    if review.item and review.item.done_by_id and not has_new_rates:
        return  # staff have decided to keep the prices
    needs = [need for need in needs if need.cause in CAUSES[kind]]
    if not needs:
        worklist.close(kind, tariff)
        review.item = None
        return
    first = min(needs, key=lambda need: need.send_by_date)
    cause = Message(
        "{what} For new prices from {day}, the first letters must leave by {last_day}.",
        what=_what_is_at_stake(needs),
        day=first.effective_date,
        last_day=first.send_by_date,
    )
    due_date = max(today, deadlines.write_change_by(first.send_by_date))
    review.item = worklist.add(kind, tariff, cause=cause, due_date=due_date)
    if has_new_rates or due_date < review.item.due_date:
        worklist.reschedule(kind, tariff, cause=cause, due_date=due_date)
    review.wished_date = first.effective_date
    review.needs_sheet = all(need.cause != Cause.WAIVED for need in needs)


def _what_is_at_stake(needs: list[Need]) -> Message:
    sentences = [
        _sentence(cause, own)
        for cause in Cause
        if (own := [need for need in needs if need.cause == cause])
    ]
    return reduce(lambda what, why: Message("{what} {why}", what=what, why=why), sentences)


def _sentence(cause: Cause, needs: list[Need]) -> Message:
    values = {
        "amount": sum((need.yearly for need in needs), ZERO),
        "count": len({need.contract_id for need in needs}),
    }
    if cause == Cause.WAIVED:
        return Message(
            "Passed-through parts rise by {amount} € a year, net (contracts: {count}). Bills "
            "waive that until a letter has announced it.",
            **values,
        )
    if cause == Cause.ABSORBED:
        return Message(
            "Levies and charges inside the prices rise by {amount} € a year, net (contracts: "
            "{count}). Passing that on needs a new price sheet and a letter.",
            **values,
        )
    return Message(
        "Levies or charges inside the prices fall by {amount} € a year, net (contracts: "
        "{count}). The prices must be calculated anew without delay.",
        **values,
    )
