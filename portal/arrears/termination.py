"""Threaten termination for cause. `journeys.money.arrears` ends the contract."""

from datetime import date

from django.db import transaction

from portal.arrears import demands, dunning_checks, steps, wording
from portal.arrears.models import Step
from portal.arrears.position import Position
from portal.contracts.models import Contract


@transaction.atomic
def threaten(contract: Contract, *, today: date, by_id: int) -> Step:
    position = Position.locked(contract, today)
    dunning_checks.termination_threat(position)
    steps.lapse(position.open_case(), Step.Kind.TERMINATION_THREAT, today=today)
    demand = wording.termination_threat(position)
    return demands.make(position, Step.Kind.TERMINATION_THREAT, demand, by_id=by_id)
