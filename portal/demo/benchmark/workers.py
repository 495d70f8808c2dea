"""Real Celery workers on queues of their own: their speed and their memory."""

import subprocess
import time
from contextlib import suppress
from functools import cache
from pathlib import Path

from django.db.models import Max
from django.utils import timezone
from kombu import Exchange, Queue

from portal.billing import run, tasks
from portal.billing.models import RunEntry
from portal.demo.benchmark import scratch, seed
from portal.demo.benchmark.bench import SMALL, Bench
from portal.demo.benchmark.timing import Figures, side_by_side
from portal.documents.models import Mail
from portal.rules.portions import portions

ROUNDS, BILLS_A_PROCESS, MANY_BILLS = 5, 20, 200
PATIENCE_SECONDS = 300


def speedup(bench: Bench) -> Figures:
    if bench.plan.why_no_workers:
        return {"two_workers_speedup": None, "why_no_workers": bench.plan.why_no_workers}
    workers = {processes: worker(bench, processes) for processes in (1, 2)}
    rates = side_by_side({key: each.bills_an_hour for key, each in workers.items()}, rounds=ROUNDS)
    return {"two_workers_speedup": rates[2] / rates[1], "bills_an_hour": rates}


def memory(bench: Bench) -> Figures:
    if bench.plan.why_no_workers or not Path("/proc/self/status").exists():
        why = bench.plan.why_no_workers or "Memory is read from /proc, which only Linux has."
        return {"worker_memory_mb": None, "why_no_memory": why}
    single = worker(bench, 1)
    while single.bills < MANY_BILLS:
        single.bills_an_hour()
    return {
        "worker_memory_mb": max(single.peaks.values()),
        "worker_mb_after_bills": {
            bills: single.peaks[bills] for bills in (BILLS_A_PROCESS, MANY_BILLS // 2, MANY_BILLS)
        },
    }


@cache
def worker(bench: Bench, processes: int) -> "Worker":
    bench.use(SMALL)
    return Worker(bench, processes)


class Worker:
    def __init__(self, bench: Bench, processes: int) -> None:
        self.bills = 0
        self.peaks: dict[int, float] = {}  # the most MB that a process has had, by bills made
        self._bench, self._processes = bench, processes
        name = f"{bench.plan.name}_{processes}"
        self._queue = Queue(name, Exchange(name), routing_key=name)
        options = f"--concurrency {processes} --queues {name} --hostname {name}"
        alone = "--without-mingle --without-gossip --without-heartbeat"
        self._process = bench.start(*f"celery --quiet -A portal worker {options} {alone}".split())
        bench.callback(self._stop)

    def bills_an_hour(self) -> float:
        """From the first task to the last mail."""
        self._bench.use(SMALL)
        count = BILLS_A_PROCESS * self._processes
        entry_ids = seed.next_entries(count, self._bench.today)
        started_at = timezone.now()
        self.hand_over(entry_ids)
        sent = Mail.objects.filter(pk__gt=self._last_mail_id, sent_at__isnull=False)
        deadline = time.monotonic() + PATIENCE_SECONDS
        while sent.count() < count:
            self._require_progress(entry_ids, deadline)
            time.sleep(0.5)
        self.bills += count
        self.peaks[self.bills] = max(peak_mb_of_children(self._process.pid), default=0)
        seconds = (sent.aggregate(last=Max("sent_at"))["last"] - started_at).total_seconds()
        return float(count * 3600 / seconds)

    def hand_over(self, entry_ids: list[int]) -> None:
        self._last_mail_id = Mail.objects.aggregate(last=Max("pk"))["last"]
        with scratch.broker(self._bench.plan.broker_url) as connection:
            for portion in map(tuple, portions(entry_ids, run.PORTION)):
                tasks.bill.apply_async(portion, queue=self._queue, producer=connection.Producer())

    def _require_progress(self, entry_ids: list[int], deadline: float) -> None:
        if held := RunEntry.objects.filter(pk__in=entry_ids, outcome=run.Outcome.HELD).first():
            raise RuntimeError(f"A bill was held: {held.cause_en}")
        if self._process.poll() is not None or time.monotonic() > deadline:
            raise RuntimeError("The worker did not finish its bills.")

    def _stop(self) -> None:
        self._process.terminate()
        with suppress(subprocess.TimeoutExpired):
            self._process.wait(3)
        with scratch.broker(self._bench.plan.broker_url) as connection:
            queue = self._queue(connection)
            queue.declare()  # Redis forgets only a binding that this connection knows
            queue.delete()
            queue.exchange.delete()


def peak_mb_of_children(parent_id: int) -> list[float]:
    peaks = []
    for path in Path("/proc").glob("[0-9]*/status"):
        with suppress(OSError, KeyError):  # a process that has ended meanwhile
            status = dict(line.split(":", 1) for line in path.read_text().splitlines())
            if int(status["PPid"]) == parent_id:
                peaks.append(int(status["VmHWM"].split()[0]) * 1024 / 1_000_000)
    return peaks
