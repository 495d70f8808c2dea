"""Brokers and databases of earlier releases hold these names, wherever the code has moved."""

import json
import pkgutil
from pathlib import Path

import pytest

from portal.celery import app
from portal.customers.models import Customer
from portal.imports import invitations
from portal.journeys.models import Invitation
from portal.staff.frame import actions
from portal.supplier import batch, worklist
from tests import world

STORED = json.loads(Path(__file__).with_name("stored_names.json").read_text())


def test_every_released_task_is_still_served():
    app.loader.import_default_modules()
    assert set(STORED["tasks"]) <= set(app.tasks)


def test_every_released_action_keeps_the_name_of_its_permission_and_its_background_jobs():
    assert set(STORED["actions"]) <= {action.codename() for action in actions.ALL}


@pytest.mark.filterwarnings("ignore::DeprecationWarning")
@pytest.mark.parametrize("name", STORED["steps"])
def test_a_daily_step_files_its_failures_under_its_released_name(name):
    module, _, function = name.rpartition(".")
    assert batch.stored_name(pkgutil.resolve_name(f"{module}:{function}")) == name


def test_a_failure_from_before_a_move_is_closed_when_the_step_succeeds(supply):
    customer = Customer.objects.get()
    Invitation.objects.create(customer=customer)
    name = "portal.journeys.imports.invitations.send_due.<locals>.send"
    worklist.add(worklist.Kind.FAILED, customer, cause="", due_date=world.TODAY, chore=name)
    invitations.send_due(world.TODAY)
    assert world.work("failed") == []
