import gc
from pathlib import Path

import pytest
import time_machine
from django.test.signals import template_rendered
from django.utils import translation

from portal.base import jobs, triggers
from portal.demo import building
from portal.supplier.models import Supplier
from tests import replay
from tests.web.visitor import Visitor
from tests.world import NOW, TODAY, supply_since

SHARED = Path(__file__).resolve().parents[2] / "shared"
NEEDS_SHARED = "needs the public sample files in ../shared"

_enter_master_data = replay.replayable(building.enter_master_data)


def pytest_addoption(parser):
    parser.addoption(
        "--no-skips",
        action="store_true",
        help="fail a test that would be skipped, unless it only lacks ../shared",
    )


def pytest_configure():
    """Tests read pages as people do, so the client need not copy each template's context."""
    template_rendered.send = lambda **signal: []


def pytest_collection_finish():
    """All that is loaded by now lives to the end, so the collector need not keep walking it."""
    gc.freeze()
    gc.set_threshold(50_000)


@pytest.hookimpl(wrapper=True)
def pytest_runtest_makereport(item):
    return _refuse_skip((yield), item.config)


@pytest.hookimpl(wrapper=True)
def pytest_make_collect_report(collector):
    return _refuse_skip((yield), collector.config)


def _refuse_skip(report, config):
    """CI can install all that a test needs, except the sample files, which are other people's."""
    if report.skipped and config.getoption("--no-skips"):
        reason = report.longrepr[-1] if isinstance(report.longrepr, tuple) else "expected to fail"
        if SHARED.is_dir() or not reason.endswith(NEEDS_SHARED):
            report.outcome, report.longrepr = "failed", reason
    return report


@pytest.fixture(scope="session")
def shared():
    """Public sample files, which are kept beside the checkout and not in it."""
    if not SHARED.is_dir():
        pytest.skip(NEEDS_SHARED)
    return SHARED


@pytest.fixture(autouse=True)
def _start_afresh():
    translation.activate("de")


@pytest.fixture
def clock():
    """Stands at the tests' own today. Move it with `clock.move_to`."""
    with time_machine.travel(NOW) as traveller:
        yield traveller


@pytest.fixture
def supplier(db, clock):
    """The demo's supplier with its five tariffs, and no customers."""
    with replay.watching(clock):
        _enter_master_data(TODAY)
        yield Supplier.get()


@pytest.fixture
def committed_db(transactional_db, django_db_serialized_rollback):
    """Really commits, so that other threads see it. Starts from the data that migrations load."""
    triggers.install()
    yield
    # The flush that follows deletes write-once rows too.
    triggers.drop()


@pytest.fixture
def supply(supplier):
    """Erika's, which opened at 10,000 on 31 December 2024."""
    return supply_since()


@pytest.fixture
def erika(supply):
    return Visitor(supply.contract.customer.user)


@pytest.fixture
def background_inline(monkeypatch):
    """Long work is done before the page returns: a thread would wait for the test's transaction."""
    monkeypatch.setattr(jobs, "in_background", lambda job, *ids: job(*ids))


@pytest.fixture
def tasks_dropped(monkeypatch):
    """A commit starts no task, so a PDF is made only when it is asked for."""
    monkeypatch.setattr(jobs, "soon", lambda *task: None)
