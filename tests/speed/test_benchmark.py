import os
import socket
import subprocess
import sys
import threading
from http.server import BaseHTTPRequestHandler, HTTPServer
from pathlib import Path

import pytest
from django.core.management import CommandError, call_command
from django.db import connection

from portal.billing.models import Bill
from portal.contracts.models import Contract
from portal.customers.models import Customer
from portal.demo.benchmark import (
    cloning,
    measures,
    report,
    scratch,
    seed,
    timing,
    visitors,
    workers,
)
from portal.demo.benchmark.bills import Biller
from portal.documents.models import Mail
from portal.ledger.models import Posting
from portal.rules.messages import Refusal
from portal.supplier.models import GridArea
from tests import world
from tests.world import TODAY


@pytest.fixture
def closed_port():
    with socket.socket() as reserved:
        reserved.bind(("127.0.0.1", 0))
        yield reserved.getsockname()[1]


def test_jobs_take_turns_and_their_medians_leave_out_the_warm_up():
    turns, results = [], {"a": iter([900, 1, 50, 3]), "b": iter([900, 7, 5, 6])}

    def job(name):
        return lambda: turns.append(name) or next(results[name])

    assert timing.side_by_side({"a": job("a"), "b": job("b")}, rounds=3) == {"a": 3, "b": 6}
    assert "".join(turns) == "abbaabba"


def test_a_summary_counts_errors_and_takes_percentiles_by_rank():
    answers = [visitors.Answer(ms, is_good=ms > 3) for ms in range(40, 0, -1)]

    assert visitors.summary(answers) == {
        "requests": 40,
        "errors": 3,
        "median_ms": 20,
        "p95_ms": 38,
        "slowest_ms": 40,
    }


def test_a_redirect_and_a_refused_connection_are_errors(closed_port):
    class Answers(BaseHTTPRequestHandler):
        def do_GET(self):
            self.send_response(int(self.path[1:]))
            self.end_headers()

    visitor = visitors.Visitor("", [])
    with HTTPServer(("127.0.0.1", 0), Answers) as server:
        threading.Thread(target=server.serve_forever, args=[0.01], daemon=True).start()
        answers = [visitor.get(server.server_port, path) for path in ("/200", "/302", "/500")]
        server.shutdown()

    assert [answer.is_good for answer in answers] == [True, False, False]
    assert not visitor.get(closed_port, "/").is_good


@pytest.mark.long
def test_copies_are_whole_contracts_that_can_be_billed(supplier):
    marks, areas = cloning.marks(), GridArea.objects.count()
    seed.enter(TODAY, contracts=2)
    postings = Posting.objects.count()

    cloning.multiply(marks, 3)

    connection.check_constraints()
    assert (Contract.objects.count(), Posting.objects.count()) == (6, 3 * postings)
    assert Customer.objects.values("user").distinct().count() == 6
    assert len(world.work("bill")) == len({item.subject for item in world.work("bill")}) == 3
    assert GridArea.objects.count() == areas

    biller = Biller(2, TODAY)
    original, copy = biller.bill(), biller.bill()

    assert Bill.objects.count() == Mail.objects.count() == 5
    assert copy.invoice.contract_id == original.invoice.contract_id + cloning.STRIDE
    assert (copy.invoice.net, copy.invoice.prepaid) == (
        original.invoice.net,
        original.invoice.prepaid,
    )


@pytest.mark.skipif(not Path("/proc/self/status").exists(), reason="needs Linux")
def test_memory_is_that_of_the_children_at_their_peak():
    hoard = "len(b'x' * 80_000_000); print(flush=True); input()"
    pipes = {"stdin": subprocess.PIPE, "stdout": subprocess.PIPE}
    with subprocess.Popen([sys.executable, "-S", "-c", hoard], **pipes) as child:
        child.stdout.readline()
        peaks = workers.peak_mb_of_children(os.getpid())
        child.communicate(b"\n")

    assert any(80 < peak < 100 for peak in peaks)


def test_the_scratch_installation_inherits_no_setting_and_is_removed():
    configured = {
        "PATH": "/usr/bin",
        "DATABASE_URL": "sqlite:////srv/real.sqlite3",
        "EMAIL_URL": "smtp://mail.example.org",
        "STORAGE_OPTIONS": '{"location": "/srv/pdf"}',
        "PORTAL_DATA_DIR": "/srv/real",
    }
    plan = scratch.plan([], configured)

    with scratch.installation(plan) as folder:
        inside = scratch.environment(plan, folder, configured)

    assert dict(inside.items() & configured.items()) == {"PATH": "/usr/bin"}
    assert inside["DATABASE_URL"].startswith(f"sqlite:///{folder}/")
    assert not folder.exists()


def test_without_postgresql_the_speedup_is_null_with_the_reason(monkeypatch, closed_port):
    monkeypatch.setattr(scratch, "LOCAL_POSTGRESQL", f"postgres://127.0.0.1:{closed_port}/none")

    class Idle:
        plan = scratch.plan([], {})

    assert workers.speedup(Idle) == {
        "two_workers_speedup": None,
        "why_no_workers": "DATABASE_URL is not set, and no local PostgreSQL lets us in.",
    }


def test_a_named_database_that_does_not_answer_is_refused(closed_port):
    with pytest.raises(Refusal, match="cannot make its databases"):
        scratch.plan([], {"DATABASE_URL": f"postgres://127.0.0.1:{closed_port}/none"})


def test_an_unknown_key_is_refused_with_the_known_ones():
    with pytest.raises(CommandError, match="growth_10x"):
        call_command("benchmark", "--only", "growth")
    assert set(report.KEYS) == set(measures.MEASURES)


def test_the_report_says_which_targets_hold():
    figures = {"growth_10x": 1.15, "page_growth_100x": 1.51, "two_workers_speedup": 1.69}

    assert [line.split(maxsplit=2)[2] for line in report.lines(figures)] == [
        "holds: at most 1.15",
        "MISSED: at most 1.5",
        "MISSED: at least 1.7",
    ]
