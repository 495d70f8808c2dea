"""Takes the planned measures. Runs only in the process that `scratch.measure` starts."""

import json
import os
import platform
from collections.abc import Callable

from django.conf import settings
from django.db import connection

from portal.demo.benchmark import arithmetic, bills, pages, scratch, visitors, workers
from portal.demo.benchmark.bench import Bench, tell
from portal.demo.benchmark.timing import Figures

MEASURES: dict[str, Callable[[Bench], Figures]] = {
    "bill_vs_plain_render": bills.against_plain_render,
    "two_workers_speedup": workers.speedup,
    "growth_10x": bills.growth,
    "page_growth_100x": pages.growth,
    "page_vs_bare_view": pages.against_bare_view,
    "worker_memory_mb": workers.memory,
    "customers_during_run": visitors.during_a_run,
    "calculator_ms": arithmetic.calculator,
    "adviser_ms": arithmetic.adviser,
}


def take() -> None:
    plan = scratch.Plan(**json.loads((settings.DATA_DIR / scratch.PLAN).read_text()))
    figures: Figures = {
        "database": connection.display_name,
        "cores": os.cpu_count(),
        "python": platform.python_version(),
    }
    tell("Entering the first contracts")
    with Bench(plan) as bench:
        for key in plan.keys:
            tell(f"Measuring {key}")
            figures |= MEASURES[key](bench)
    (settings.DATA_DIR / scratch.FIGURES).write_text(json.dumps(figures))
