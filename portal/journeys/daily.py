"""All that falls due with time. Each step finds its own work, so missed days are caught up."""

import logging
from collections.abc import Callable
from datetime import date

from portal.arrears import base_rates, review
from portal.banking import agenda, mandates, prenotification
from portal.base import jobs
from portal.billing import run as billing_run
from portal.billing import tasks as billing_tasks
from portal.contracts import market
from portal.documents import tasks as document_tasks
from portal.journeys import known_faults, upkeep
from portal.journeys.changes import reviews
from portal.journeys.imports import invitations, uploads
from portal.journeys.modules import upkeep as module_upkeep
from portal.journeys.privacy import upkeep as privacy_upkeep
from portal.tariffs import gaps

logger = logging.getLogger(__name__)


def bill(today: date) -> None:
    if billing_run.due(today).exists():
        jobs.soon(billing_tasks.distribute, billing_run.start(today).pk)


def sweep(today: date) -> None:
    document_tasks.sweep()


STEPS: list[Callable[[date], None]] = [
    gaps.put_on_worklist,
    upkeep.abandoned_orders,
    upkeep.moves,
    market.release_held,
    upkeep.changes,
    reviews.put_on_worklist,
    upkeep.readings,
    upkeep.corrections,
    bill,
    upkeep.billing_information,
    module_upkeep.modules,
    upkeep.forecasts,
    mandates.lapse,
    base_rates.put_on_worklist,
    review.run,
    agenda.use_credits,
    prenotification.announce_missing,
    agenda.update,
    uploads.forget_abandoned,
    upkeep.old_errands,
    known_faults.forget_mended,
    invitations.send_due,
    privacy_upkeep.erase,
    sweep,
]


def run(today: date) -> list[str]:
    """Returns the names of the steps that failed. The others still run."""
    failed = []
    for step in STEPS:
        try:
            step(today)
        except Exception:
            name = f"{step.__module__}.{step.__name__}"
            logger.exception("The daily step %s failed", name)
            failed.append(name)
    return failed
