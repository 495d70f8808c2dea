"""Logged-in customers on a real gunicorn, while two worker processes bill."""

import random
import socket
import time
from collections.abc import Sequence
from concurrent.futures import ThreadPoolExecutor
from contextlib import closing
from dataclasses import dataclass
from http.client import HTTPConnection, HTTPException

from django.urls import reverse

from portal.billing import run
from portal.billing.models import RunEntry
from portal.contracts.models import Supply
from portal.demo.benchmark import pages, seed, workers
from portal.demo.benchmark.bench import SMALL, Bench
from portal.demo.benchmark.timing import Figures, percentile

HOST = "127.0.0.1"
CUSTOMERS, SECONDS, BILLS = 50, 20, 200
PAUSE_SECONDS = (1, 3)
TIMEOUT_SECONDS = 30


@dataclass(frozen=True)
class Answer:
    ms: float
    is_good: bool


@dataclass(frozen=True)
class Visitor:
    cookie: str
    paths: Sequence[str]

    def browse(self, port: int, *, seconds: float) -> list[Answer]:
        dice, answers, end = random.Random(self.paths[-1]), [], time.monotonic() + seconds
        while time.monotonic() < end:
            time.sleep(dice.uniform(*PAUSE_SECONDS))
            answers.append(self.get(port, dice.choice(self.paths)))
        return answers

    def get(self, port: int, path: str) -> Answer:
        start = time.perf_counter()
        try:
            with closing(HTTPConnection(HOST, port, timeout=TIMEOUT_SECONDS)) as connection:
                connection.request("GET", path, headers={"Cookie": self.cookie})
                response = connection.getresponse()
                response.read()
            is_good = response.status == 200
        except (OSError, HTTPException):
            is_good = False
        return Answer((time.perf_counter() - start) * 1000, is_good)


def during_a_run(bench: Bench) -> Figures:
    if bench.plan.why_no_workers:
        return {"customers_during_run": None, "why_no_workers": bench.plan.why_no_workers}
    worker = workers.worker(bench, 2)
    bench.use(SMALL)
    port = _serve(bench)
    visitors = [_visitor(supply) for supply in pages.billed_supplies()[:CUSTOMERS]]
    if not worker.bills:
        worker.bills_an_hour()
    with ThreadPoolExecutor(CUSTOMERS) as threads:
        list(threads.map(lambda path: visitors[0].get(port, path), [*visitors[0].paths] * 8))
        entry_ids = seed.next_entries(BILLS, bench.today)
        worker.hand_over(entry_ids)
        visits = threads.map(lambda visitor: visitor.browse(port, seconds=SECONDS), visitors)
        answers = [answer for visit in visits for answer in visit]
    entries = RunEntry.objects.filter(pk__in=entry_ids)
    figures = summary(answers) | {
        "customers": len(visitors),
        "bills_made": entries.filter(outcome=run.Outcome.BILLED).count(),
        "bills_left": entries.filter(outcome=run.Outcome.PENDING).update(
            outcome=run.Outcome.SKIPPED
        ),
    }
    return {"customers_during_run": figures}


def summary(answers: Sequence[Answer]) -> Figures:
    ms = [answer.ms for answer in answers]
    return {
        "requests": len(answers),
        "errors": sum(not answer.is_good for answer in answers),
        "median_ms": percentile(ms, 50),
        "p95_ms": percentile(ms, 95),
        "slowest_ms": max(ms),
    }


def _visitor(supply: Supply) -> Visitor:
    paths = [
        reverse("overview"),
        reverse("inbox"),
        reverse("statement", args=[supply.contract_id]),
        reverse("bill", args=[supply.bills.get().pk]),
        reverse("readings", args=[supply.pk]),
    ]
    return Visitor(pages.cookie_of(pages.user_of(supply)), paths)


def _serve(bench: Bench) -> int:
    """On a socket that is ours before the server starts, so that no other server can be meant."""
    with socket.create_server((HOST, 0)) as listener:
        options = f"--bind fd://{listener.fileno()} --workers 2 --threads 4 --log-level warning"
        server = bench.start(
            "gunicorn", "portal.wsgi", *options.split(), pass_fds=[listener.fileno()]
        )
        bench.callback(server.terminate)
        return int(listener.getsockname()[1])
