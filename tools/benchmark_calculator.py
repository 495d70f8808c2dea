"""Times the bill calculator on one core, from a case's JSON form to the bill.

python -m tools.benchmark_calculator
"""

import json
import random
import statistics
import time
import timeit
from functools import partial
from pathlib import Path
from typing import Any

from portal.rules.bill import bill_for, calculate, parse

CASES = Path(__file__).resolve().parents[1] / "tests/rules/bill/cases"
QUARTERS = 365 * 96
START = "2026-01-01T00:00+01:00"


def worked(name: str) -> dict[str, Any]:
    return json.loads((CASES / f"{name}.json").read_bytes())


def module_3_year() -> dict[str, Any]:
    draw = random.Random(1).randrange
    return worked("module-3-quarter-change") | {
        "period": {"first": "2026-01-01", "last": "2026-12-31"},
        "intervals": {"start": START, "kwh": [f"0.{draw(1000):03}" for _ in range(QUARTERS)]},
    }


def dynamic_year() -> dict[str, Any]:
    draw = random.Random(2).randrange
    case = module_3_year()
    next(price for price in case["prices"] if price["unit"] == "ct/kWh")["follows_spot"] = True
    prices = [f"{draw(-50, 300)}.{draw(100):02}" for _ in range(QUARTERS)]
    return case | {"spot": [{"start": START, "minutes": 15, "eur_per_mwh": prices}]}


def main() -> None:
    jobs = {
        "A year of readings, Module 1": partial(calculate, worked("module-1")),
        "The same with a change of module": partial(calculate, worked("module-1-then-2")),
        "A year of quarter hours, Module 3": partial(calculate, module_3_year()),
        "The same, already parsed": partial(bill_for, parse(module_3_year())),
        "The same with a dynamic price": partial(calculate, dynamic_year()),
    }
    for name, job in jobs.items():
        times = timeit.repeat(job, timer=time.process_time, number=1, repeat=51)
        print(f"{name:<36}{statistics.median(times) * 1000:7.2f} ms (median processor time)")


if __name__ == "__main__":
    main()
