"""Faults that were stored before `verify` had a check for them.

The upgrade that brings a check runs it once, and lists what it finds for staff. `verify` passes
over exactly those faults.
"""

from collections import defaultdict
from datetime import date, timedelta
from typing import Any

from django.db import transaction
from django.db.models import Model
from django.utils import timezone

from portal.base.commands import is_migrated
from portal.base.faults import Fault, key_prefix
from portal.journeys.models import IntroducedCheck, KnownFault
from portal.journeys.verify.verification import ADDED_CHECKS
from portal.rules.messages import Message
from portal.supplier import worklist
from portal.supplier.models import WorkItem

KIND = worklist.Kind.KNOWN_FAULT
TIME_TO_MEND = timedelta(weeks=4)


def after_migrate(**_signal: Any) -> None:
    """Introduce new checks. They use today's models, so no migration could run them."""
    if is_migrated():
        introduce_checks(timezone.localdate())


@transaction.atomic
def introduce_checks(today: date) -> None:
    """Run each check that is new to this database, and put its faults on the worklist."""
    introduced = set(IntroducedCheck.objects.values_list("name", flat=True))
    subjects: set[Model] = set()
    for name in sorted(ADDED_CHECKS.keys() - introduced):
        check = IntroducedCheck.objects.create(name=name, date=today)
        found = {fault.key: fault for fault in ADDED_CHECKS[name]()}
        KnownFault.objects.bulk_create(KnownFault(found_by=check, key=key) for key in found)
        subjects.update(fault.subject for fault in found.values())
    if subjects:
        for subject, faults in _remaining().items():
            if subject in subjects:
                worklist.add(KIND, subject, cause=_joined(faults), due_date=today + TIME_TO_MEND)


def forget(subject: Model, *checks: str) -> None:
    """Forget what these checks found in a row that is being put right."""
    known = KnownFault.objects.filter(key__startswith=key_prefix(subject))
    known.filter(found_by__name__in=checks).delete()
    if not known.exists():
        worklist.close(KIND, subject)


@transaction.atomic
def forget_mended(today: date) -> None:
    """Take what has been put right off the worklist. Should it come back, `verify` fails."""
    remaining = _remaining()
    for item in WorkItem.objects.filter(kind=KIND, done_at=None):
        if item.subject in remaining:
            worklist.add(KIND, item.subject, cause=_joined(remaining[item.subject]), due_date=today)
        else:
            item.done_at = timezone.now()
            item.save(update_fields=["done_at"])


def _remaining() -> dict[Model, list[Fault]]:
    """Return the known faults that are still there, by subject, and delete the others."""
    remaining = defaultdict(list)
    for name, check in ADDED_CHECKS.items():
        known = {row.key: row for row in KnownFault.objects.filter(found_by__name=name)}
        for fault in check() if known else ():
            if known.pop(fault.key, None):
                remaining[fault.subject].append(fault)
        for mended in known.values():
            mended.delete()
    return remaining


def _joined(faults: list[Fault]) -> Message:
    """Return one cause for all, since a subject has one worklist item of a kind."""
    first, *others = faults
    return Message("{first} {others}", first=first, others=_joined(others)) if others else first
