"""The processor time of the bill calculator and of the module adviser."""

import random
import time
from collections.abc import Callable, Mapping
from functools import partial
from pathlib import Path

from django.db import transaction
from django.test import Client
from django.urls import reverse

from portal.demo import modules
from portal.demo.benchmark import pages
from portal.demo.benchmark.bench import SMALL, Bench
from portal.demo.benchmark.timing import Figures, milliseconds, side_by_side
from portal.rules.bill import bill_for, calculate, load, parse
from portal.rules.bill.schema import CaseData
from portal.rules.load import curves
from portal.rules.periods import DAY

CASES = Path(__file__).with_name("cases")
QUARTERS = 365 * 96
START = "2026-01-01T00:00+01:00"
ASKED = {
    "postcode": "00100",
    "kind": "heat_pump",
    "device_kwh": 4500,
    "arrangement": "joint",
    "household_kwh": 3000,
    "meter_kind": "modern",
    "shift": 50,
}


def calculator(_bench: Bench) -> Figures:
    jobs = {
        "readings": partial(calculate, _worked("module-1")),
        "readings_and_module_change": partial(calculate, _worked("module-1-then-2")),
        "quarter_hours": partial(calculate, _module_3_year()),
        "quarter_hours_already_parsed": partial(bill_for, parse(_module_3_year())),
        "quarter_hours_and_dynamic_price": partial(calculate, _dynamic_year()),
    }
    return {"calculator_ms": _processor_ms(jobs, rounds=21)}


def adviser(bench: Bench) -> Figures:
    bench.use(SMALL)
    with transaction.atomic():  # so that no PDF is rendered, and no smart meter stays
        supply = modules.join(curves.year_until(bench.today - DAY).first, today=bench.today)
        client = Client(headers={"host": "localhost"})
        client.force_login(pages.user_of(supply))
        own = partial(client.get, reverse("own_adviser", args=[supply.pk]))
        public = partial(client.post, reverse("adviser"), ASKED)
        if "Tagen verwendet" not in own().text or "H25" not in public().text:
            raise RuntimeError("The adviser did not compare the modules.")
        ms = _processor_ms({"quarter_hours": own, "standard_profiles": public}, rounds=9)
        transaction.set_rollback(True)
    return {"adviser_ms": ms}


def _processor_ms(jobs: Mapping[str, Callable[[], object]], *, rounds: int) -> dict[str, float]:
    timed = {name: partial(milliseconds, job, time.process_time) for name, job in jobs.items()}
    return side_by_side(timed, rounds=rounds)


def _worked(name: str) -> CaseData:
    return load((CASES / f"{name}.json").read_bytes())


def _module_3_year() -> CaseData:
    draw = random.Random(1).randrange
    return _worked("module-3-quarter-change") | {
        "period": {"first": "2026-01-01", "last": "2026-12-31"},
        "intervals": {"start": START, "kwh": [f"0.{draw(1000):03}" for _ in range(QUARTERS)]},
    }


def _dynamic_year() -> CaseData:
    draw = random.Random(2).randrange
    case = _module_3_year()
    next(price for price in case["prices"] if price["unit"] == "ct/kWh")["follows_spot"] = True
    prices: list[str | None] = [f"{draw(-50, 300)}.{draw(100):02}" for _ in range(QUARTERS)]
    return case | {"spot": [{"start": START, "minutes": 15, "eur_per_mwh": prices}]}
